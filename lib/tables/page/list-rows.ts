/** Chooses how to read a page's rows from a table: by one statement, from a stretch that was read ahead, or in slices. */
import { givesOrder } from "@/lib/paging/plan";
import { scanLimits, type Context } from "../context/context";
import { queryFrom, type List } from "../list/list";
import { spanOf, type PageQuery, type PageRows } from "./page-rows";
import { ReadAhead } from "./read-ahead";
import { scannedList } from "./slices";
import { readTableRows, type Slicing } from "./table-rows";
import { probeTies } from "./ties";

/** With less of its budget left than this, a scan does not try a lookup that must first read another table. */
const INDIRECT_MS = 20;

/** What the caller will give up for a quicker answer. */
export interface Leeway {
  /** How old the rows may be. */
  maxAgeMs?: number;
  /** When a scan must answer with what it has found, by `performance.now()`. */
  deadline?: number;
}

export async function readListRows(
  context: Context,
  planned: List,
  query: PageQuery,
  { maxAgeMs, deadline }: Leeway,
): Promise<PageRows> {
  const needsSort = maxAgeMs !== undefined && !planned.plan.coversOrder;
  const ahead = needsSort ? new ReadAhead(context, planned, query, maxAgeMs) : undefined;
  const recalled = await ahead?.recall();
  if (recalled) return recalled;

  // Rows that are skipped must be counted, which a slice that stops early cannot carry on.
  const maySlice = deadline !== undefined && query.cursor.offset === 0 && !!scannedList(planned);
  const span = spanOf(query.cursor, query.limit);
  const list =
    maySlice || planned.plan.residual.length === 0
      ? await probeTies(context, planned, span)
      : planned;
  if (!givesOrder(list.plan)) return (await ahead?.read()) ?? readTableRows(context, list, query);
  return readTableRows(
    context,
    list,
    query,
    maySlice ? await slicingOf(context, list, query, deadline) : undefined,
  );
}

/** Returns how to slice a scan, unless another filter's index leaves so few rows that there is no need to. */
async function slicingOf(
  context: Context,
  list: List,
  { cursor, limit }: PageQuery,
  deadline: number,
): Promise<Slicing | undefined> {
  const { plan, ...query } = queryFrom(list, cursor.place, cursor.backward);
  const hasTime = deadline - performance.now() > INDIRECT_MS;
  const lookups = plan.lookups.filter(({ indirect }) => hasTime || !indirect);
  const probe = { ...query, plan: { ...plan, lookups }, limit };
  if (await context.database.rows.chooseLookup(probe, scanLimits(context), true)) return undefined;
  return { scanned: scannedList(list)!, deadline };
}
