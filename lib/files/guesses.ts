import { DateGuess } from "./dates";
import { NumberGuess } from "./numbers";
import type { Guess, Habits, Reading } from "./types";

export class BooleanGuess implements Guess {
  readonly kind = "booleans";

  add(text: string): boolean {
    return /^(?:true|false)$/i.test(text);
  }

  proves(): Habits {
    return {};
  }

  settle(): Reading {
    const note = "true and false are stored as 1 and 0";
    return { type: "boolean", note, convert: (text) => Number(text.length === "true".length) };
  }
}

/** What a column may be, going by one cell. No cell is of two kinds. */
export function startGuess(text: string, line: number): Guess | undefined {
  return [new NumberGuess(), new DateGuess(), new BooleanGuess()].find((guess) =>
    guess.add(text, line),
  );
}
