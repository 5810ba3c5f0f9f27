/** Reads a list as far as its horizon. Every list here is turned so that its new rows come last. */
import { forwardFrom } from "@/lib/paging/cursor";
import { fixesOrder } from "@/lib/paging/order";
import { END, isSamePlace, START, type Place } from "@/lib/paging/place";
import { givesOrder } from "@/lib/paging/plan";
import { seekLimits, type Context } from "../context/context";
import type { Observe } from "../context/watch";
import { limitsFor, listOf, queryFrom, rangesFrom, type List } from "../list/list";
import { edgeOf } from "./edges";
import { readListRows, type Leeway } from "./list-rows";
import type { PageQuery, PageRows } from "./page-rows";

/**
 * Returns the list whose newest row is watched. It drops the filters, so that followers share it and move on past rows
 * that do not match. It keeps the library's `where`, since the horizon goes into a cursor that the caller can read.
 */
export function watchedList(context: Context, list: List): List {
  const { table, order, scope = [] } = list;
  const filters = list.filters.filter((test) => scope.includes(test) || fixesOrder(order, test));
  const wider = listOf(context, table, order, { ...list, filters });
  return givesOrder(list.plan) && !givesOrder(wider.plan) ? list : wider;
}

/** Followers share what this finds, so it does not stop when one of them goes away. */
export function observerOf(given: Context, watched: List): Observe {
  const context = { ...given, signal: undefined };
  const { database } = context;
  return async () => {
    const limits = limitsFor(context, watched);
    const [last] = await database.rows.read(queryFrom(watched, END, true), limits);
    const newest = (await edgeOf(context, watched, last, "after", limits)) ?? START;
    return { newest, ...(await database.listWriters(watched.table, seekLimits(context))) };
  };
}

/** Reads a page that ends at the horizon or before. If nothing follows it, `edges.after` is where to look next time. */
export async function readToHorizon(
  context: Context,
  [list, watched]: [List, List],
  query: PageQuery,
  horizon: Place,
  leeway: Leeway,
): Promise<PageRows> {
  const { place, backward, offset } = query.cursor;
  const isEmpty = isSamePlace(horizon, START);
  const isThere = !backward && offset === 0 && isSamePlace(place, horizon);
  const read: PageRows =
    isEmpty || isThere
      ? { rows: [], offset: 0, hasBefore: !isEmpty, hasAfter: false }
      : await readListRows(
          context,
          list,
          {
            ...query,
            until: forwardFrom(horizon),
            assumeBehind: !backward && offset === 0 && !isSamePlace(place, START),
          },
          leeway,
        );
  if (read.hasAfter) return read;
  // A cursor may lie beyond the horizon, as after a restart. Moving it back would repeat rows.
  const passed = {
    ...queryFrom(watched, place, false),
    within: rangesFrom(watched, horizon, true),
  };
  const moves =
    backward ||
    read.rows.length > 0 ||
    (!isEmpty &&
      !isThere &&
      (await context.database.rows.hasAny(passed, limitsFor(context, watched))));
  return { ...read, edges: { ...read.edges, after: moves ? horizon : place } };
}

export function hasRowsAfter(context: Context, list: List, place: Place): Promise<boolean> {
  return context.database.rows.hasAny(queryFrom(list, place, false), limitsFor(context, list));
}
