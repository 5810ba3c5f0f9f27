/** Reads a page's rows when a search engine chooses them. It gives what `table-rows.ts` does. */
import { timedOut } from "@/lib/db/execution/errors";
import type { Place } from "@/lib/paging/place";
import type { Hit, HitPosition } from "@/lib/search-engines/types";
import type { Context } from "../context/context";
import {
  hitsFrom,
  NO_FIELDS,
  rowsFor,
  type HitList,
  type HitRow,
} from "../features/search-engine/hits";
import { countFitting, spanOf, type PageQuery, type PageRows } from "./page-rows";

export async function readEngineRows(
  context: Context,
  list: HitList,
  request: PageQuery,
): Promise<PageRows> {
  const { cursor, limit, until } = request;
  const { backward, skip, take, ...span } = spanOf(cursor, limit);
  const deadline = Date.now() + context.settings.queryTimeoutMs;
  let cutOff = false;

  /**
   * Collects `count` rows after skipping `pass`. Hits whose rows are gone are left out, and more are read in their
   * place.
   */
  async function collect(
    place: Place,
    back: boolean,
    pass: number,
    count: number,
    shown: Pick<PageQuery, "fields" | "truncate">,
  ): Promise<HitRow[]> {
    const rows: HitRow[] = [];
    for await (const batch of hitsFrom(
      list,
      place,
      back,
      Math.min(pass + count, context.settings.maxLimit + 1),
    )) {
      if (Date.now() > deadline) throw timedOut(context.settings.queryTimeoutMs);
      let hits = until ? await hitsBefore(list, batch, until.place) : batch;
      const ended = !back && hits.length < batch.length;
      cutOff ||= hits.some(({ endsWindow }) => endsWindow);
      if (pass > 0) {
        const present = await rowsFor(context, list, hits, NO_FIELDS);
        hits = present.slice(pass).map(({ hit }) => hit);
        pass = Math.max(pass - present.length, 0);
      }
      rows.push(...(await rowsFor(context, list, hits, shown)));
      if (rows.length >= count || ended) break;
    }
    return rows;
  }

  const found = await collect(span.place, backward, skip, take + 1, request);
  const rows = found.slice(0, countFitting(found.slice(0, take), context.settings.maxPageBytes));
  const beyond = found.length > rows.length;
  const behind = skip > 0 || (await collect(span.place, !backward, 0, 1, NO_FIELDS)).length > 0;
  const [hasBefore, hasAfter] = backward ? [beyond, behind] : [behind, beyond];
  return {
    rows: backward ? rows.reverse() : rows,
    offset: backward ? -skip - rows.length : skip,
    hasBefore,
    hasAfter,
    cutOff: cutOff && !hasAfter,
    endedEarly: beyond && rows.length < take,
  };
}

async function hitsBefore(
  { results }: HitList,
  hits: Hit[],
  { values, side }: Place,
): Promise<Hit[]> {
  if (values.length === 0) return side === "after" ? hits : [];
  if (side === "before") return results.before(hits, values as HitPosition);
  const later = new Set(await results.after(hits, values as HitPosition));
  return hits.filter((hit) => !later.has(hit));
}
