/** `readWindow`, for the results of a search engine. */
import { timedOut } from "../db/stops";
import type { HitPosition } from "../engines/types";
import type { Place, Values } from "../paging/place";
import { hitsFrom, NO_FIELDS, rowsFor, type HitList, type HitRow } from "./hits";
import type { Context } from "./source";
import { countFitting, reachOf, type Window, type WindowRequest } from "./window";

export async function readHitWindow(
  context: Context,
  list: HitList,
  request: WindowRequest,
): Promise<Window> {
  const { cursor, limit, until } = request;
  const { backward, skip, take, ...reach } = reachOf(cursor, limit);
  const isBefore = (position: Values, { values, side }: Place): boolean => {
    if (values.length === 0) return side === "after";
    const order = list.results.compare(position as HitPosition, values as HitPosition);
    return order < 0 || (order === 0 && side === "after");
  };
  const deadline = Date.now() + context.settings.queryTimeoutMs;
  let cutOff = false;

  /** Reads on past hits whose rows are gone, until it has enough rows or the hits end. */
  async function collect(
    place: Place,
    back: boolean,
    pass: number,
    count: number,
    shown: Pick<WindowRequest, "fields" | "truncate">,
  ): Promise<HitRow[]> {
    const rows: HitRow[] = [];
    for await (const batch of hitsFrom(
      list,
      place,
      back,
      Math.min(pass + count, context.settings.maxLimit + 1),
    )) {
      if (Date.now() > deadline) throw timedOut(context.settings.queryTimeoutMs);
      let hits = batch.filter(({ position }) => !until || isBefore(position, until.place));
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

  const found = await collect(reach.place, backward, skip, take + 1, request);
  const rows = found.slice(0, countFitting(found.slice(0, take), context.settings.maxPageBytes));
  const beyond = found.length > rows.length;
  const behind = skip > 0 || (await collect(reach.place, !backward, 0, 1, NO_FIELDS)).length > 0;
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
