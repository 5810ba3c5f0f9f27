/** A search as the person types it. */

import { wordsOf } from "@/lib/schema/names";
import type { SearchInfo } from "../api/types";
import { readFilters } from "./filters";
import { change, valueOf, withPlace } from "./query-string";

/** Replaces the search, and goes back to the top. The last word is taken as unfinished until a space follows it. */
export function withSearch(queryString: string, text: string, { method }: SearchInfo): string {
  const q = wordsOf(text).length > 0 ? text : null;
  return change(withPlace(queryString), {
    q,
    q_prefix: q && method !== "scan" && /\S$/.test(q) ? "true" : null,
    until: null,
    // An engine has its own order.
    ...(q && method === "engine" && { sort: null, nulls: null }),
  });
}

export function asksEngine(queryString: string, { method }: SearchInfo): boolean {
  return method === "engine" && wordsOf(valueOf(queryString, "q") ?? "").length > 0;
}

export function clashesWithEngine(queryString: string, info: SearchInfo): boolean {
  return (
    asksEngine(queryString, info) &&
    (valueOf(queryString, "sort") !== null || readFilters(queryString).length > 0)
  );
}
