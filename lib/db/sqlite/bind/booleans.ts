/** SQLite has no boolean type, and programs have each chosen a spelling of their own. */
import type { Value } from "@/lib/paging/condition";
import type { Profile } from "./profile";

/** False, then true. */
const PAIRS: [Value, Value][] = [
  ["i0", "i1"],
  ...["f t", "false true", "n y", "no yes"]
    .flatMap((pair) => [pair, pair.toUpperCase(), pair.replace(/\b\w/g, (c) => c.toUpperCase())])
    .concat("0 1")
    .map((pair) => pair.split(" ").map((word) => `t${word}`) as [Value, Value]),
];

/** 0 for the word false, 1 for true, and null for any other text. */
export function truthOf(text: string): 0 | 1 | null {
  return /^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : null;
}

/** Every spelling, for a column that is declared to hold booleans. Access and Visual Basic write -1 for true. */
export function allSpellings(truth: 0 | 1): Value[] {
  return [...PAIRS.map((pair) => pair[truth]), ...(truth === 1 ? ["i-1"] : [])];
}

/**
 * Returns the stored forms of true or false in a column that holds only one such pair, and blanks. In any other column,
 * `t` and `yes` are just words.
 */
export function spellingsSeen(truth: 0 | 1, { values }: Profile): Value[] {
  const seen = values
    .filter((value) => value !== "")
    .map((value) => (typeof value === "string" ? `t${value}` : `i${value}`));
  const fitting = PAIRS.filter((pair) => seen.every((value) => pair.includes(value)));
  return fitting.map((pair) => pair[truth]);
}
