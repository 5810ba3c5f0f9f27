import type { Page } from "../tables/rows";
import type { Links } from "./links";

/** A page's `meta`, as the API sends it. */
export interface PageMeta {
  limit: number;
  paging: "keyset" | "offset";
  /** Whether an index serves the whole order. */
  indexed?: boolean;
  /** The statement for an index that would. */
  advice?: string;
  /** Set when large rows ended the page before its limit. */
  ended_early?: boolean;
  page?: number;
  total?: number;
  total_at_least?: number;
  search?: { method: "scan" | "index" | "engine"; ranked: boolean; cut_off: boolean };
  truncated?: { row: number; column: string }[];
  cursors?: string[];
}

export function metaOf(page: Page): PageMeta {
  const { limit, paging, indexed, advice, number, total, truncated, cursors, search } = page;
  return {
    limit,
    paging,
    indexed,
    advice: advice ?? undefined,
    ended_early: page.endedEarly || undefined,
    page: number,
    total,
    total_at_least: page.atLeast,
    search: search && { method: search.method, ranked: search.ranked, cut_off: search.cutOff },
    truncated,
    cursors,
  };
}

/** `items` are JSON already, and pass unparsed. */
export function pageBody(items: string[], links: Links, meta: object): string {
  // One join makes the whole text. Adding to its ends would copy it all again.
  const parts = items.length > 0 ? [...items] : [""];
  parts[0] = `{"data":[${parts[0]}`;
  parts[parts.length - 1] += `],"links":${JSON.stringify(links)},"meta":${JSON.stringify(meta)}}`;
  return parts.join(",");
}
