/** Columns of numbers that are all written with one unit, or in other digits than ASCII's. */
import { cite, exampleOf } from "../messages";
import type { Conventions, Example, Reading, ReadOptions, TypeGuess } from "../types";
import { NumberGuess } from "./numbers";

const UNIT = String.raw`[A-Z]{0,2}\p{Sc}|%|(?<![A-Z])(?:USD|EUR|GBP|CHF|JPY|CNY|INR|kr\.?|zł|Kč)(?![A-Z])`;
const BEFORE = new RegExp(String.raw`^([-+−(]?)(${UNIT})\s?(.+)()$`, "u");
const AFTER = new RegExp(String.raw`^(.+?)\s?(${UNIT})()([)-]?)$`, "u");
const FULL_WIDTH = /[\uFF01-\uFF5E]/g;

/** Splits a cell into its number and its unit, which is empty for a number that is only written in full-width digits. */
function split(written: string): [number: string, unit: string] | null {
  const text = written.replace(FULL_WIDTH, (character) => character.normalize("NFKC"));
  const [, head, unit, rest, tail] = BEFORE.exec(text) ?? AFTER.exec(text) ?? [];
  if (unit) return [head! + rest + tail, unit];
  return text === written ? null : [text, ""];
}

export class UnitGuess implements TypeGuess {
  readonly kind = "numbers";
  private readonly numbers = new NumberGuess();
  private first: (Example & { unit: string }) | undefined;

  add(text: string, line: number): boolean {
    const [number, unit] = split(text) ?? [text, undefined];
    // A zero needs no unit, but any other bare number may be in another.
    if (unit === undefined)
      return (
        !!this.first && (this.first.unit === "" || text === "0") && this.numbers.add(text, line)
      );
    this.first ??= { ...exampleOf(text, line), unit };
    return unit === this.first.unit && this.numbers.add(number, line);
  }

  proves(): Conventions {
    return this.numbers.proves();
  }

  settle(options: ReadOptions, conventions: Conventions, delimiter: string | null): Reading {
    const { convert, ...reading } = this.numbers.settle(options, conventions, delimiter);
    if (!convert) return reading;
    const { unit, ...example } = this.first!;
    const read = (text: string): ReturnType<typeof convert> => convert(split(text)?.[0] ?? text);
    const note = `${cite(example)} is read as ${read(example.text)}${unit && `, in ${unit}`}`;
    return { ...reading, note, unit: unit || undefined, convert: read };
  }
}
