/** Reads the rows at a cursor, and whether there are more on either side, without counting. */
import { isDeepStrictEqual } from "node:util";
import type { Row, RowQuery } from "../db/types";
import type { Cursor } from "../paging/cursor";
import { reverseOrder } from "../paging/order";
import { mirror, type Place } from "../paging/place";
import { planOrder } from "../paging/plan";
import { dropRefused, rangesAfter, splitAtNulls } from "../paging/ranges";
import type { Column } from "../paging/table";
import type { List } from "./list";
import { type Context, queryBudget } from "./source";

export interface Window {
  /** In the list's order, whichever way they were read. */
  rows: Row[];
  /** Rows between the cursor's place and the first row here; negative before the place. */
  offset: number;
  hasBefore: boolean;
  hasAfter: boolean;
}

/** A stretch of rows on one side of a place. */
interface Reach {
  place: Place;
  backward: boolean;
  skip: number;
  take: number;
}

export async function readWindow(
  context: Context,
  list: List,
  fields: Column[],
  cursor: Cursor,
  limit: number,
): Promise<Window> {
  const reach = reachOf(cursor, limit);
  const { rows, passed } = await readOutward(context, list, fields, reach);
  const beyond = rows.length > reach.take;
  const opposite = { ...reach, backward: !reach.backward, skip: 0, take: 1 };
  const behind =
    passed || (await context.database.hasRows(queryFor(list, [], opposite), queryBudget(context)));
  const kept = rows.slice(0, reach.take);
  return reach.backward
    ? {
        rows: kept.reverse(),
        offset: -reach.skip - kept.length,
        hasBefore: beyond,
        hasAfter: behind,
      }
    : { rows: kept, offset: reach.skip, hasBefore: behind, hasAfter: beyond };
}

/** Rows are always read away from the place. A page that heads back towards it ends there. */
function reachOf({ place, backward, offset }: Cursor, limit: number): Reach {
  const distance = Math.abs(offset);
  if (offset === 0 || offset < 0 === backward)
    return { place, backward, skip: distance, take: limit };
  const take = Math.min(limit, distance);
  return { place, backward: !backward, skip: distance - take, take };
}

/** Reads one row more than wanted. `passed` says that a row is known to lie behind the first. */
async function readOutward(
  context: Context,
  list: List,
  fields: Column[],
  reach: Reach,
): Promise<{ rows: Row[]; passed: boolean }> {
  const { place, backward, skip, take } = reach;
  const read = (wanted: Reach): Promise<Row[]> =>
    context.database.readRows(queryFor(list, fields, wanted), queryBudget(context));
  const leavesOneRow =
    list.table.key.length > 0 &&
    place.values.length === list.order.length &&
    (place.side === "before") === backward;
  if (skip > 0 || !leavesOneRow)
    return { rows: await read({ ...reach, take: take + 1 }), passed: skip > 0 };
  // Reading the cursor's own row as well saves asking whether anything lies behind, unless that row is gone.
  const rows = await read({ ...reach, place: mirror(place), take: take + 2 });
  const passed = isDeepStrictEqual(rows[0]?.values(), place.values);
  return { rows: passed ? rows.slice(1) : rows, passed };
}

function queryFor(list: List, fields: Column[], { place, backward, skip, take }: Reach): RowQuery {
  const { table, filters } = list;
  const order = backward ? reverseOrder(list.order) : list.order;
  const plan = planOrder(table, order, filters);
  const whole = rangesAfter(order, backward ? mirror(place) : place);
  const ranges = dropRefused(plan.split ? splitAtNulls(whole, plan.split) : whole, filters);
  return { table, fields, filters, order, backward, plan, ranges, limit: take, offset: skip };
}
