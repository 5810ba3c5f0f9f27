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

export function pageBody(items: string[], links: Links, meta: object): Buffer {
  const rest = `],"links":${JSON.stringify(links)},"meta":${JSON.stringify(meta)}}`;
  return listBody('{"data":[', items, rest);
}

/** V8 maps fresh memory for each string over 128 KB, which costs more than all the copying. */
const PIECE_LENGTH = 32_000;

/** `items` are JSON already, and pass unparsed. */
export function listBody(opening: string, items: string[], closing: string): Buffer {
  const pieces: Buffer[] = [];
  let from = 0;
  do {
    let to = from;
    for (let length = 0; to < items.length && length < PIECE_LENGTH; to++)
      length += items[to]!.length;
    const text = items.slice(from, to).join(",");
    pieces.push(
      Buffer.from((from === 0 ? opening : ",") + text + (to < items.length ? "" : closing)),
    );
    from = to;
  } while (from < items.length);
  return pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
}
