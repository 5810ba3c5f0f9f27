/**
 * Reads a JSON array of objects, or objects one after another. `JSON.parse` checks each and decodes its
 * strings. It would round numbers and reorder keys, so each member's own text is cut out beside it.
 */
import { broken, checkCell, checkColumns, MAX_NESTING } from "./limits";
import type { Lines } from "./lines";
import type { Cell, Layout, OnRow, Parser } from "./types";
import { quoted } from "./words";

/** What may come next. */
type State = "start" | "first" | "item" | "comma" | "nothing" | "lines";

const STEPS: Record<State, Record<string, State>> = {
  start: { "[": "first", "{": "lines" },
  first: { "{": "comma", "]": "nothing" },
  item: { "{": "comma" },
  comma: { ",": "item", "]": "nothing" },
  nothing: {},
  lines: { "{": "lines" },
};

const EXPECTED: Record<State, string> = {
  start: "an array of objects, or an object on each line",
  first: "an object",
  item: "an object",
  comma: "a comma or the array's end",
  nothing: "nothing after the array's end",
  lines: "an object",
};

const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g;
const HALF_CHARACTER = /\p{Cs}/gu;
const HALF_NOTE = String.raw`Some strings hold half of a surrogate pair, which is kept as its escape (\ud800).`;

export class JsonParser implements Parser {
  readonly layout: Layout = { names: [], delimiter: null, format: "JSON Lines", notes: [] };
  private state: State = "start";
  private readonly positions = new Map<string, number>();

  constructor(
    private readonly lines: Lines,
    private readonly onRow: OnRow,
  ) {}

  take(text: string, last: boolean): number {
    const token = /[^ \t\r\n]/g;
    for (let found; (found = token.exec(text));) {
      const line = this.lines.at(found.index);
      const next = STEPS[this.state][found[0]];
      if (!next) {
        const met = quoted(text.slice(found.index, found.index + 20).split(/[\r\n]/)[0]!);
        throw broken(line, `expected ${EXPECTED[this.state]}, but found ${met}.`);
      }
      if (found[0] === "{") {
        const cuts = cutObject(text, found.index, line);
        if (!cuts && last) throw broken(line, "the object that begins here is never closed.");
        if (!cuts) return found.index;
        this.accept(text, cuts, line);
        token.lastIndex = cuts.at(-1)! + 1;
      }
      if (found[0] === "[") this.layout.format = "a JSON array";
      this.state = next;
    }
    if (last && this.state !== "nothing" && this.state !== "lines") {
      const reason = this.state === "start" ? "the file is empty." : "the array is never closed.";
      throw broken(this.lines.at(text.trimEnd().length), reason);
    }
    return text.length;
  }

  private accept(text: string, cuts: number[], line: number): void {
    try {
      JSON.parse(text.slice(cuts[0], cuts.at(-1)! + 1));
    } catch (error) {
      const { message } = error as Error;
      const near = this.lines.at(cuts[0]! + Number(/ at position (\d+)/.exec(message)?.[1] ?? 0));
      const reason = message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "");
      throw broken(
        line,
        `the object that begins here is not valid JSON: ${reason}${near > line ? ` on line ${near}` : ""}.`,
      );
    }
    const cells: Cell[] = [];
    for (let i = 0; i + 2 < cuts.length; i += 2) {
      const name = this.stringOf(text.slice(cuts[i]! + 1, cuts[i + 1]).trim());
      const position = this.positionOf(name, line);
      if (cells[position] !== undefined)
        throw broken(line, `this object has ${quoted(name)} twice.`);
      const json = text.slice(cuts[i + 1]! + 1, cuts[i + 2]).trim();
      checkCell(json, line);
      cells[position] = this.cellOf(json);
    }
    this.onRow(cells, line, true);
  }

  private positionOf(name: string, line: number): number {
    const { names } = this.layout;
    const known = this.positions.get(name);
    if (known !== undefined) return known;
    checkColumns(names.length + 1, line);
    // A slice would keep its whole chunk of the file in memory.
    const own = structuredClone(name);
    this.positions.set(own, names.length);
    return names.push(own) - 1;
  }

  private cellOf(json: string): Cell {
    if (json[0] === '"') return this.stringOf(json);
    if (json[0] === "{" || json[0] === "[")
      return { json: /\s/.test(json) ? json.replace(STRING_OR_SPACE, "$1") : json };
    return json === "null" ? null : { json };
  }

  private stringOf(json: string): string {
    if (!json.includes("\\")) return json.slice(1, -1);
    return (JSON.parse(json) as string).replace(HALF_CHARACTER, (half) => {
      if (!this.layout.notes.includes(HALF_NOTE)) this.layout.notes.push(HALF_NOTE);
      return JSON.stringify(half).slice(1, -1);
    });
  }
}

/** The offsets of an object's braces, and of its own colons and commas. Null if the text ends first. */
function cutObject(text: string, start: number, line: number): number[] | null {
  const cuts = [start];
  for (let at = start + 1, depth = 1; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) {
        if (text[at] === "\\") at++;
        // No string holds a line break, so the parser is left to say what is wrong.
        else if (text[at] === "\n") return [start, at];
      }
    } else if (character === "{" || character === "[") {
      if (++depth > MAX_NESTING)
        throw broken(
          line,
          `the object that begins here is nested over ${MAX_NESTING} deep, which is the limit.`,
        );
    } else if (character === "}" || character === "]") {
      if (--depth === 0) return [...cuts, at];
    } else if (depth === 1 && (character === ":" || character === ",")) cuts.push(at);
  }
  return null;
}
