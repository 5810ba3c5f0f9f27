/** A search as the person types it. */

import { wordsOf } from "../names";
import { readFilters } from "./filters";
import type { SearchInfo } from "./shapes";
import { change, valueOf, withPlace } from "./view";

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

export function asksEngine(search: string, { method }: SearchInfo): boolean {
  return method === "engine" && wordsOf(valueOf(search, "q") ?? "").length > 0;
}

export function clashesWithEngine(search: string, info: SearchInfo): boolean {
  return (
    asksEngine(search, info) && (valueOf(search, "sort") !== null || readFilters(search).length > 0)
  );
}
