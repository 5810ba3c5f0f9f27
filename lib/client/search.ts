/** A search as the person types it, and where it shows in the rows. */

import { wordsOf } from "../names";
import { readFilters } from "./filters";
import { change, valueOf, withPlace } from "./view";

export interface SearchInfo {
  method: "scan" | "index" | "engine";
  /** Unknown for an engine. */
  columns?: string[];
}

export interface Marks {
  pattern: RegExp;
  columns: string[] | undefined;
}

/** Replaces the search, and goes back to the top. The last word is taken as unfinished until a space follows it. */
export function withSearch(search: string, text: string, { method }: SearchInfo): string {
  const q = wordsOf(text).length > 0 ? text : null;
  return change(withPlace(search), {
    q,
    q_prefix: q && method !== "scan" && /\S$/.test(q) ? "true" : null,
    until: null,
    // An engine has its own order.
    ...(q && method === "engine" && { sort: null, nulls: null }),
  });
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

export function asksEngine(search: string, { method }: SearchInfo): boolean {
  return method === "engine" && wordsOf(valueOf(search, "q") ?? "").length > 0;
}

export function clashesWithEngine(search: string, info: SearchInfo): boolean {
  return (
    asksEngine(search, info) && (valueOf(search, "sort") !== null || readFilters(search).length > 0)
  );
}
