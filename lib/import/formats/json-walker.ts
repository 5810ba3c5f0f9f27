/** Walks JSON as it streams by. It goes into the objects and arrays that its visitor asks it to, and hands over the rest whole. */
import { quoted } from "../messages";
import type { Parser } from "../types";
import { faultAtLine, MAX_NESTING } from "./limits";
import type { Lines } from "./lines";

/** The keys and indexes that lead to a value. The first is the number of its document, since a file may hold many. */
export type JsonPath = (string | number)[];

export interface JsonVisitor {
  /** Whether to go into the object or array that begins with this bracket. */
  enters(path: JsonPath, bracket: string): boolean;
  /** Takes a value that was not gone into. `cuts` are the offsets of its first character, its own colons and commas, and its last. */
  value(path: JsonPath, text: string, cuts: number[], line: number): void;
}

const TOKEN = /[^ \t\r\n\x1e]/g;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y;
/** Python writes the last three. */
const WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|NaN|-?Infinity/y;

export class JsonWalker implements Parser {
  isDone = false;
  private readonly path: JsonPath = [0];
  /** The closing bracket of each object or array that is open. */
  private readonly open: string[] = [];
  private expected: "value" | "first" | "key" | "colon" | "comma" = "value";

  constructor(
    private readonly lines: Lines,
    private readonly visitor: JsonVisitor,
  ) {}

  take(text: string, last: boolean): number {
    for (let at = 0; !this.isDone;) {
      TOKEN.lastIndex = at;
      if (!TOKEN.test(text)) break;
      const start = TOKEN.lastIndex - 1;
      const next = this.step(text, start, last);
      if (next === null) return start;
      at = next;
    }
    const isEmpty = this.path[0] === 0;
    if (last && !this.isDone && (this.open.length > 0 || isEmpty)) {
      const open = this.open.at(-1);
      const reason = open
        ? `the ${open === "]" ? "array" : "object"} is never closed.`
        : "the file is empty.";
      throw faultAtLine(this.lines.at(text.trimEnd().length), reason);
    }
    return text.length;
  }

  /** Reads one token or value, and returns where the next may begin. Returns null if the text ends inside it. */
  private step(text: string, at: number, last: boolean): number | null {
    const { path, open, expected } = this;
    const [character, closer, line] = [text[at]!, open.at(-1), this.lines.at(at)];
    const refuse = (wanted: string): never => {
      throw faultAtLine(
        line,
        `expected ${wanted}, but found ${quoted(text.slice(at, at + 20).split(/[\r\n]/)[0]!)}.`,
      );
    };
    if (character === closer && (expected === "first" || expected === "comma")) {
      open.pop();
      path.pop();
      return this.ended(at + 1);
    }
    if (expected === "comma" || expected === "colon") {
      if (character !== (expected === "comma" ? "," : ":"))
        refuse(
          expected === "colon"
            ? "a colon"
            : `a comma or the ${closer === "]" ? "array" : "object"}'s end`,
        );
      this.expected = expected === "comma" && closer === "}" ? "key" : "value";
      return at + 1;
    }
    const isKey = closer === "}" && expected !== "value";
    if (!isKey && (character === "{" || character === "[")) {
      if (this.visitor.enters(path, character)) {
        if (open.push(character === "{" ? "}" : "]") > MAX_NESTING) throw tooDeep(line);
        path.push(0);
        this.expected = "first";
        return at + 1;
      }
      const cuts = cutContainer(text, at, line);
      if (!cuts && last)
        throw faultAtLine(
          line,
          `the ${character === "{" ? "object" : "array"} that begins here is never closed.`,
        );
      if (!cuts) return null;
      this.visitor.value(path, text, cuts, line);
      return this.ended(cuts.at(-1)! + 1);
    }
    const pattern = isKey || character === '"' ? STRING : WORD;
    pattern.lastIndex = at;
    const end = pattern.test(text) ? pattern.lastIndex : null;
    const mayGoOn =
      character === '"' ? end === null && !text.includes("\n", at) : text.length - (end ?? at) < 10;
    if (!last && mayGoOn) return null;
    if (end === null || !closer)
      return refuse(isKey ? "a key in quotes" : closer ? "a value" : "an object or an array");
    if (!isKey) {
      this.visitor.value(path, text, [at, end - 1], line);
      return this.ended(end);
    }
    try {
      const json = text.slice(at, end);
      // `JSON.parse` interns short strings, which is slow for millions of row numbers.
      path[path.length - 1] = /^"\d+"$/.test(json)
        ? json.slice(1, -1)
        : (JSON.parse(json) as string);
    } catch {
      refuse("a key in quotes");
    }
    this.expected = "colon";
    return end;
  }

  private ended(at: number): number {
    const { path, open } = this;
    if (open.at(-1) !== "}") path[path.length - 1] = Number(path.at(-1)) + 1;
    this.expected = open.length > 0 ? "comma" : "value";
    return at;
  }
}

function tooDeep(line: number): Error {
  return faultAtLine(
    line,
    `the value that begins here is nested over ${MAX_NESTING} deep, which is the limit.`,
  );
}

/** The offsets of an object's or array's brackets, and of its own colons and commas. Null if the text ends first. */
export function cutContainer(text: string, start: number, line: number): number[] | null {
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
      if (++depth > MAX_NESTING) throw tooDeep(line);
    } else if (character === "}" || character === "]") {
      if (--depth === 0) return [...cuts, at];
    } else if (depth === 1 && (character === ":" || character === ",")) cuts.push(at);
  }
  return null;
}
