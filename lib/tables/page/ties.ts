/** An index on an order's first columns serves it nearly as well as a whole one, as long as few rows tie in them. */
import { seekLimits, type Context } from "../context/context";
import { listOf, queryFrom, type List } from "../list/list";
import type { RowSpan } from "./page-rows";

/** A run of ties that is this long takes too long to sort for every page. */
const MANY_TIES = 5000;
const FEW_TIES = 16;

/**
 * Returns the list with `fewTies` set in its plan, if the index holds no long run of ties where this span lies. It is
 * asked for each page, since a column that is nearly unique may still be NULL in half its rows.
 */
export async function probeTies(context: Context, list: List, span: RowSpan): Promise<List> {
  const { table, order, plan, filters } = list;
  if (!plan.index || plan.coversOrder) return list;
  const leading = order.slice(0, order.indexOf(plan.tieOrder[0]!));
  const sought = filters.filter((test) => !plan.residual.includes(test));
  const runs = listOf(context, table, leading, { ...list, filters: sought });
  if (!runs.plan.coversOrder) return list;

  const { place, backward, skip, take } = span;
  // A place inside a run moves back to the start of that run.
  const inRun = place.values.length > leading.length;
  const side = inRun ? (backward ? "after" : "before") : place.side;
  const query = queryFrom(runs, { values: place.values.slice(0, leading.length), side }, backward);
  // Most columns pass the first test, which reads little more than the page does.
  for (const ties of [Math.min(Math.max(take, FEW_TIES), MANY_TIES / 2), MANY_TIES]) {
    // That covers a run before the page, the page with its two extra rows, and a run after it.
    const limit = ties + skip + take + 2 + ties;
    if (!(await context.database.rows.hasTies({ ...query, limit }, ties, seekLimits(context))))
      return { ...list, plan: { ...plan, fewTies: true } };
  }
  return list;
}
