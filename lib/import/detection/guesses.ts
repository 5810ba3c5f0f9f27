import type { Conventions, Reading, TypeGuess } from "../types";
import { DateGuess } from "./dates";
import { NumberGuess } from "./numbers";
import { UnitGuess } from "./units";

export class BooleanGuess implements TypeGuess {
  readonly kind = "booleans";

  add(text: string): boolean {
    return /^(?:true|false)$/i.test(text);
  }

  proves(): Conventions {
    return {};
  }

  settle(): Reading {
    const note = "true and false are stored as 1 and 0";
    return { type: "boolean", note, convert: (text) => Number(text.length === "true".length) };
  }
}

/** Starts a guess at a column's type from its first cell. No cell fits two types. */
export function startGuess(text: string, line: number): TypeGuess | undefined {
  return [new NumberGuess(), new DateGuess(), new BooleanGuess(), new UnitGuess()].find((guess) =>
    guess.add(text, line),
  );
}

/** Whether text is how some program writes a missing value. Among other text it may just as well be a word. */
export function isNullSpelling(text: string): boolean {
  return /^(n\/?a|#n\/a|<na>|null|none|nil|nan|nat|\\N|[-–—.?]|--)$/i.test(text);
}
