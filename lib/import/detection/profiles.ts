/** Watches every cell of a column, and then says how to store it. */
import { amount } from "@/lib/shared/amounts";
import { isInt64 } from "@/lib/shared/int64";
import { cite, exampleOf, Tally } from "../messages";
import type { Stored } from "../store/rules";
import type { Conventions, Example, Literal, Reading, ReadOptions, TypeGuess } from "../types";
import { BooleanGuess, isNullSpelling, startGuess } from "./guesses";
import { exactly, NumberGuess } from "./numbers";

export interface ColumnStorage extends Omit<Reading, "convert"> {
  store(cell: string | Literal): Stored;
}

export interface Profile {
  readonly isEmpty: boolean;
  add(cell: string | Literal, line: number): void;
  proves(): Conventions;
  settle(options: ReadOptions, conventions: Conventions, delimiter: string | null): ColumnStorage;
}

export const AS_TEXT: ColumnStorage = {
  type: "text",
  store: (cell) => (typeof cell === "string" ? cell : cell.json),
};

/** A text column's first cells are looked at, to tell a stray value among numbers from plain text. */
const EARLY_CELLS = 20;

const WITH_UNIT = /^[-(]?(\p{Sc}\s?-?\d[\d.,\s]*|\d[\d.,\s]*[\p{Sc}%])\)?$/u;

/** Digits or a month's name in three parts, or a year with a week, a quarter or a month. */
const LIKE_A_DATE =
  /^(\p{L}{2,9}\.?,? )?(\d{1,4}|\p{L}{3,9})(\.? ?de | ?[-/.年 ] ?)(\d{1,2}(st|nd|rd|th)?|\p{L}{3,9}\.?)( de |, |[-/.月 ] ?)'?\d{2,4}日?(?![.\d])|^\d{4}-?[WQ]\d/u;

/** For delimited files and JSON's strings, where all is text until it proves otherwise. */
export class TextProfile implements Profile {
  private guess: TypeGuess | undefined;
  private misfit: Example | undefined;
  private seen = 0;
  private readonly early: (string | undefined)[] = [];
  private readonly missing = new Tally();

  get isEmpty(): boolean {
    return this.seen === 0 && this.missing.count === 0;
  }

  add(cell: string, line: number): void {
    if (this.misfit && this.seen >= EARLY_CELLS) return;
    const text = cell.trim();
    if (text === "") return;
    if (text.length <= 4 && !(text[0]! >= "0" && text[0]! <= "9") && isNullSpelling(text))
      return this.missing.add(text, line);
    if (this.seen++ < EARLY_CELLS)
      this.early.push(
        startGuess(text, line)?.kind ?? (LIKE_A_DATE.test(text) ? "dates" : undefined),
      );
    if (this.misfit) return;
    if (this.guess ? this.guess.add(text, line) : (this.guess = startGuess(text, line))) return;
    this.misfit = exampleOf(text, line);
  }

  proves(): Conventions {
    return (!this.misfit && this.guess?.proves()) || {};
  }

  settle(options: ReadOptions, conventions: Conventions, delimiter: string | null): ColumnStorage {
    const { first, count } = this.missing;
    const kept =
      first && /^(\\N|null|#n\/a)$/i.test(first.text)
        ? `${cite(first)} stays text; --null makes it NULL`
        : undefined;
    if (this.misfit || !this.guess)
      return { ...AS_TEXT, note: (this.misfit && this.explain(this.misfit)) ?? kept };
    const { convert, ...reading } = this.guess.settle(options, conventions, delimiter);
    if (!convert) return { ...AS_TEXT, ...reading };
    const notes = [
      reading.note,
      first && `${amount(count, "value")} such as ${cite(first)} became NULL`,
    ].filter(Boolean);
    return {
      ...reading,
      note: notes.length > 0 ? `${notes.join("; ")} (--text)` : undefined,
      store(cell) {
        const text = (AS_TEXT.store(cell) as string).trim();
        return text === "" || (count > 0 && isNullSpelling(text)) ? null : convert(text);
      },
    };
  }

  private explain(misfit: Example): string | undefined {
    if (WITH_UNIT.test(misfit.text)) return `the unit of ${cite(misfit)} is not that of every cell`;
    const kinds = this.early.filter(Boolean);
    if (kinds.length * 2 < this.early.length) return undefined;
    if (/^0\d+$/.test(misfit.text)) return `a number would lose the zero of ${cite(misfit)}`;
    if (!this.guess && kinds[0] === "dates")
      return `${cite(misfit)} looks like a date, in a spelling that is not known`;
    const remedy = startGuess(misfit.text, 0)
      ? ""
      : "; if that stands for no value, name it with --null";
    return `${cite(misfit)} is not like the other ${kinds[0]}${remedy}`;
  }
}

/** For `--verbatim`: a column is of numbers only if an export would write each of them the same again. */
export class VerbatimProfile implements Profile {
  readonly isEmpty = false;
  private integers = true;
  private reals = true;

  add(cell: string): void {
    this.integers &&= /^(0|-?[1-9]\d*)$/.test(cell) && isInt64(cell);
    this.reals &&= Number.isFinite(Number(cell)) && String(Number(cell)) === cell;
  }

  proves(): Conventions {
    return {};
  }

  settle(): ColumnStorage {
    if (this.integers) return { type: "integer", store: (cell) => BigInt(cell as string) };
    return this.reals ? { type: "real", store: Number } : AS_TEXT;
  }
}

/** JSON says what its values are, but has no dates, and programs often put its numbers in quotes. */
export class JsonProfile implements Profile {
  private readonly guesses = { number: new NumberGuess(true), boolean: new BooleanGuess() };
  /** The strings, with the numbers and booleans as if they were strings too. */
  private readonly asText = new TextProfile();
  private readonly kinds = new Map<ReturnType<typeof kindOf>, Example>();
  private fits = true;

  get isEmpty(): boolean {
    return this.kinds.size === 0;
  }

  add(cell: string | Literal, line: number): void {
    const kind = kindOf(cell);
    const text = typeof cell === "string" ? cell : cell.json;
    if (!this.kinds.has(kind)) this.kinds.set(kind, exampleOf(text, line));
    if (kind === "nested") return;
    this.asText.add(text, line);
    if (this.fits && kind !== "string") this.fits = this.guesses[kind].add(text, line);
  }

  proves(): Conventions {
    return this.kinds.size === 1 && this.kinds.has("string") ? this.asText.proves() : {};
  }

  settle(options: ReadOptions, conventions: Conventions): ColumnStorage {
    const [kind, other] = this.kinds.keys();
    const string = this.kinds.get("string");
    if (string && !this.kinds.has("nested")) {
      // Beside JSON's own numbers, the decimal mark can only be a point.
      const read = this.asText.settle(
        other ? { ...options, decimal: "point" } : options,
        conventions,
        null,
      );
      const isQuoted = ["integer", "real", "boolean"].includes(read.type);
      if (isQuoted)
        return {
          ...read,
          note:
            read.note ??
            `strings such as ${cite(string)} are read ${string.text.trim() ? "without their quotes" : "as NULL"} (--text)`,
        };
      if (!other) return read;
    }
    if (other) {
      return {
        type: "mixed",
        note: `it has a ${kind} value first, and a ${other} one in ${cite(this.kinds.get(other)!)}`,
        store: (cell) =>
          kindOf(cell) === "number" ? exactly((cell as Literal).json) : AS_TEXT.store(cell),
      };
    }
    if (kind === "nested") return { ...AS_TEXT, type: "json" };
    if (!kind || kind === "string" || !this.fits) return AS_TEXT;
    const { convert, ...reading } = this.guesses[kind].settle(options, conventions, null);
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
