import type { Row } from "@/lib/db/dialect/row-query";
import type { StatementLimits } from "@/lib/db/dialect/runner";
import type { Place } from "@/lib/paging/place";
import type { Context } from "../context/context";
import { queryFrom, type List } from "../list/list";

/** Returns how many of a row's values a cursor always holds. They tell it from the next row on the cursor's side. */
export function edgeLength({ order }: List): number {
  return order.length - (order.at(-1)?.column.tieBreaker === "moves" ? 1 : 0);
}

/**
 * Returns the place for a cursor on one side of a row. An update that changes a tie-breaker would make the row come
 * again, so the place leaves it out unless another row on that side ties.
 */
export async function edgeOf(
  context: Context,
  list: List,
  row: Row | undefined,
  side: Place["side"],
  limits: StatementLimits,
): Promise<Place | undefined> {
  if (!row || list.table.key.length === 0) return undefined;
  const place = { values: row.values(), side };
  if (edgeLength(list) === list.order.length) return place;
  const query = queryFrom(list, place, side === "before");
  // The nearest range holds the rows that differ from this one in the last column alone.
  const twins = { ...query, ranges: query.ranges.slice(0, 1) };
  if (await context.database.rows.hasAny(twins, limits)) return place;
  return { values: place.values.slice(0, -1), side };
}
