/** Finds the words of a search in the rows' text, so that they can be highlighted. */
import { wordsOf } from "@/lib/schema/names";
import type { SearchInfo } from "../api/types";

export interface Highlights {
  pattern: RegExp;
  columns: string[] | undefined;
}

/**
 * Builds the pattern for a search's words. An index or an engine ignores punctuation, so `a-b` may have found `a b`.
 */
export function highlightsOf(q: string | null, { method, columns }: SearchInfo): Highlights | null {
  const text = q ?? "";
  const tokens = method === "scan" ? null : text.match(/[\p{L}\p{N}\p{M}]+/gu);
  const words = (tokens ?? wordsOf(text))
    .toSorted((a, b) => b.length - a.length)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  if (words.length === 0) return null;
  // An index finds words from their start. Scripts written without spaces have no such place.
  const start = tokens ? "(?<![\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}\\p{N}])" : "";
  return {
    pattern: new RegExp(`${start}(${words.map(withAccents).join("|")})`, "iu"),
    columns,
  };
}

const ACCENTED = Array.from({ length: 0x180 - 0xc0 }, (_, i) => String.fromCharCode(0xc0 + i));

/** Lets each letter match its accented forms, since a scan and most indexes find `você` for `voce`. */
function withAccents(word: string): string {
  const bare = (letter: string): string => letter.normalize("NFD")[0]!.toLowerCase();
  return word.replace(
    /\p{sc=Latin}/gu,
    (letter) =>
      `[${letter}${bare(letter)}${ACCENTED.filter((other) => bare(other) === bare(letter)).join("")}]`,
  );
}

/** Splits text into pieces, of which those at odd positions are matches. */
export function splitAtHighlights(
  text: string,
  column: string,
  highlights: Highlights | null,
): string[] {
  return highlights && (highlights.columns?.includes(column) ?? true)
    ? text.split(highlights.pattern)
    : [text];
}
