/** Where a search shows in the rows. */

import { wordsOf } from "../names";
import type { SearchInfo } from "./shapes";
import { valueOf } from "./view";

export interface Marks {
  pattern: RegExp;
  columns: string[] | undefined;
}

/** An index or an engine knows no punctuation, so `a-b` may have found `a b`. */
export function marksOf(search: string, { method, columns }: SearchInfo): Marks | null {
  const text = valueOf(search, "q") ?? "";
  const tokens = method === "scan" ? null : text.match(/[\p{L}\p{N}\p{M}]+/gu);
  const words = (tokens ?? wordsOf(text))
    .toSorted((a, b) => b.length - a.length)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  if (words.length === 0) return null;
  // An index finds words from their start. Scripts written without spaces have no such place.
  const start = tokens ? "(?<![\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}\\p{N}])" : "";
  return {
    pattern: new RegExp(`${start}(${(tokens ? words.map(withAccents) : words).join("|")})`, "iu"),
    columns,
  };
}

const ACCENTED = Array.from({ length: 0x180 - 0xc0 }, (_, i) => String.fromCharCode(0xc0 + i));

/** Most indexes take `voce` for `você`. */
function withAccents(word: string): string {
  const bare = (letter: string): string => letter.normalize("NFD")[0]!.toLowerCase();
  return word.replace(
    /\p{sc=Latin}/gu,
    (letter) =>
      `[${letter}${bare(letter)}${ACCENTED.filter((other) => bare(other) === bare(letter)).join("")}]`,
  );
}

/** The text in pieces. Those at odd positions are matches. */
export function splitAtMarks(text: string, column: string, marks: Marks | null): string[] {
  return marks && (marks.columns?.includes(column) ?? true) ? text.split(marks.pattern) : [text];
}
