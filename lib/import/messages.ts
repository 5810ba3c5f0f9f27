/** Pieces of messages about files. */
import type { Example } from "./types";

const MAX_RUNS = 10;

/** A file's text, made short and safe for a terminal. */
export function quoted(text: string): string {
  return `"${printable(text.length > 50 ? `${text.slice(0, 50)}…` : text)}"`;
}

export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function cite({ text, line }: Example): string {
  return `${quoted(text)} on line ${line}`;
}

/** Counts things of one kind, and keeps where the first few are. */
export class Tally {
  count = 0;
  first: Example | undefined;
  private readonly runs: [from: number, to: number][] = [];
  private hasMore = false;

  add(text: string, line: number): void {
    this.count++;
    this.first ??= exampleOf(text, line);
    const last = this.runs.at(-1);
    if (last && line <= last[1] + 1) last[1] = line;
    else if (this.runs.length < MAX_RUNS) this.runs.push([line, line]);
    else this.hasMore = true;
  }

  /** Such as "lines 2, 7-9". */
  get lines(): string {
    const runs = this.runs.map(([from, to]) => (from === to ? from : `${from}-${to}`));
    return `line${this.count > 1 ? "s" : ""} ${runs.join(", ")}${this.hasMore ? " and later" : ""}`;
  }
}

/** A copy of a cell's beginning: the cell itself would keep its whole chunk of the file in memory. */
export function exampleOf(text: string, line: number): Example {
  return { text: structuredClone(text.slice(0, 400)), line };
}
