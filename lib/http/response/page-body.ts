import type { Page } from "@/lib/tables/page/types";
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
  /** With `max_age`: when the rows were read. */
  as_of?: string;
  /** Set when `budget_ms` ran out before the page was full. `scanned` is then how many rows were looked at. */
  partial?: boolean;
  scanned?: number;
  /** With `follow`: whether this is the last page for now, or the first where new rows come first. */
  caught_up?: boolean;
  at_top?: boolean;
  /** With `follow`: whether rows are waiting for an open transaction to end. */
  held_back?: boolean;
  /** With `follow`: why a walk by `next` may miss a new row. */
  follow_warning?: string;
  page?: number;
  total?: number;
  total_at_least?: number;
  search?: { method: "scan" | "index" | "engine"; ranked: boolean; cut_off: boolean };
  truncated?: { row: number; column: string }[];
  /** With `labels`: by field and then by value, the name of the row that a foreign key points at. */
  labels?: Record<string, Record<string, unknown>>;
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
    as_of: page.readAt?.toISOString(),
    partial: page.scanned === undefined ? undefined : true,
    scanned: page.scanned,
    ...followMetaOf(page),
    page: number,
    total,
    total_at_least: page.atLeast,
    search: search && { method: search.method, ranked: search.ranked, cut_off: search.cutOff },
    truncated,
    labels: page.labels,
    cursors,
  };
}

export function followMetaOf({ following }: Page): Partial<PageMeta> | undefined {
  if (!following) return undefined;
  const { caughtUp, atTop, heldBack, warning } = following;
  return {
    caught_up: caughtUp,
    at_top: atTop || undefined,
    held_back: heldBack,
    follow_warning: warning,
  };
}

export function pageBody(items: string[], links: Links, meta: object): Buffer {
  const rest = `],"links":${JSON.stringify(links)},"meta":${JSON.stringify(meta)}}`;
  return listBody('{"data":[', items, rest);
}

/**
 * A body is built in pieces of about this length. V8 maps fresh memory for any string over 128 KB, which costs more
 * than copying.
 */
const PIECE_LENGTH = 32_000;

/** Joins items that are JSON already, without parsing them. */
export function listBody(opening: string, items: string[], closing: string): Buffer {
  const pieces = [opening];
  for (let from = 0, to = 0; from < items.length; from = to) {
    for (let length = 0; to < items.length && length < PIECE_LENGTH; to++)
      length += items[to]!.length;
    if (from > 0) pieces.push(",");
    pieces.push(items.slice(from, to).join(","));
  }
  pieces.push(closing);
  const body = Buffer.allocUnsafe(pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0));
  let filled = 0;
  for (const piece of pieces) filled += body.write(piece, filled);
  return body;
}
