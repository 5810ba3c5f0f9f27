/** Pieces of messages about files. */
import type { Example } from "./types";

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

/** A copy of a cell's beginning: the cell itself would keep its whole chunk of the file in memory. */
export function exampleOf(text: string, line: number): Example {
  return { text: structuredClone(text.slice(0, 400)), line };
}
