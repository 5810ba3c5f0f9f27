/** Watches every cell of a column, and then says how to store it. */
import type { Stored } from "../db/store/terms";
import { DateGuess } from "./dates";
import { BooleanGuess, startGuess } from "./guesses";
import { exactly, NumberGuess } from "./numbers";
import type { Example, Guess, Habits, Literal, Reading, ReadOptions } from "./types";
import { cite, exampleOf } from "./words";

export interface Stowage extends Omit<Reading, "convert"> {
  store(cell: string | Literal): Stored;
}

export interface Profile {
  readonly isEmpty: boolean;
  add(cell: string | Literal, line: number): void;
  proves(): Habits;
  settle(options: ReadOptions, habits: Habits, delimiter: string | null): Stowage;
}

export const AS_TEXT: Stowage = {
  type: "text",
  store: (cell) => (typeof cell === "string" ? cell : cell.json),
};

/** A text column's first cells are looked at, to tell a stray value among numbers from plain text. */
const EARLY_CELLS = 20;

const WITH_UNIT = /^[-(]?(\p{Sc}\s?-?\d[\d.,\s]*|\d[\d.,\s]*[\p{Sc}%])\)?$/u;

/** For delimited files, where all is text until it proves otherwise. */
export class TextProfile implements Profile {
  private guess: Guess | undefined;
  private misfit: Example | undefined;
  private seen = 0;
  private readonly early: (string | undefined)[] = [];

  get isEmpty(): boolean {
    return this.seen === 0;
  }

  add(cell: string, line: number): void {
    if (this.misfit && this.seen >= EARLY_CELLS) return;
    const text = cell.trim();
    if (text === "") return;
    if (this.seen++ < EARLY_CELLS) this.early.push(startGuess(text, line)?.kind);
    if (this.misfit) return;
    if (this.guess ? this.guess.add(text, line) : (this.guess = startGuess(text, line))) return;
    this.misfit = exampleOf(text, line);
  }

  proves(): Habits {
    return (!this.misfit && this.guess?.proves()) || {};
  }

  settle(options: ReadOptions, habits: Habits, delimiter: string | null): Stowage {
    if (this.misfit) return { ...AS_TEXT, note: this.explain(this.misfit) };
    const { convert, ...reading } = this.guess?.settle(options, habits, delimiter) ?? {
      type: "text",
    };
    if (!convert) return { ...AS_TEXT, ...reading };
    return {
      ...reading,
      store(cell) {
        const text = (cell as string).trim();
        return text === "" ? null : convert(text);
      },
    };
  }

  private explain(misfit: Example): string | undefined {
    if (WITH_UNIT.test(misfit.text)) return `a number would lose the unit of ${cite(misfit)}`;
    const kinds = this.early.filter(Boolean);
    if (kinds.length * 2 < this.early.length) return undefined;
    if (/^0\d+$/.test(misfit.text)) return `a number would lose the zero of ${cite(misfit)}`;
    const remedy = startGuess(misfit.text, 0)
      ? ""
      : "; if that stands for no value, name it with --null";
    return `${cite(misfit)} is not like the other ${kinds[0]}${remedy}`;
  }
}

/** JSON says what its values are, so a string is never taken for a number. It has no dates of its own. */
export class JsonProfile implements Profile {
  private readonly guesses = {
    string: new DateGuess(),
    number: new NumberGuess(true),
    boolean: new BooleanGuess(),
  };
  private readonly kinds = new Map<ReturnType<typeof kindOf>, Example>();
  private fits = true;

  get isEmpty(): boolean {
    return this.kinds.size === 0;
  }

  add(cell: string | Literal, line: number): void {
    const kind = kindOf(cell);
    const text = typeof cell === "string" ? cell : cell.json;
    if (!this.kinds.has(kind)) this.kinds.set(kind, exampleOf(text, line));
    if (this.fits && kind !== "nested") this.fits = this.guesses[kind].add(text, line);
  }

  proves(): Habits {
    return this.fits ? this.guesses.string.proves() : {};
  }

  settle(options: ReadOptions, habits: Habits): Stowage {
    const [kind, other] = this.kinds.keys();
    if (other) {
      return {
        type: "mixed",
        note: `it has a ${kind} value first, and a ${other} one in ${cite(this.kinds.get(other)!)}`,
        store: (cell) =>
          kindOf(cell) === "number" ? exactly((cell as Literal).json) : AS_TEXT.store(cell),
      };
    }
    if (kind === "nested") return { ...AS_TEXT, type: "json" };
    if (!kind || !this.fits) return AS_TEXT;
    const { convert, ...reading } = this.guesses[kind].settle(options, habits, null);
    return {
      ...reading,
      store: convert ? (cell) => convert(AS_TEXT.store(cell) as string) : AS_TEXT.store,
    };
  }
}

function kindOf(cell: string | Literal): "string" | "number" | "boolean" | "nested" {
  if (typeof cell === "string") return "string";
  const [first] = cell.json;
  return first === "{" || first === "["
    ? "nested"
    : first === "t" || first === "f"
      ? "boolean"
      : "number";
}
