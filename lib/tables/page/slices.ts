/**
 * Scans along the order's index in slices, so that a page can answer on time with the matches found so far. Each slice
 * takes two statements: one skips along the index to find where it ends, and one reads the matches up to there. While
 * one slice is read, the next one's end is found.
 */
import type { Row, RowQuery } from "@/lib/db/dialect/row-query";
import { fixesOrder } from "@/lib/paging/order";
import type { Place } from "@/lib/paging/place";
import { planOrder } from "@/lib/paging/plan";
import { dropImpossible, rangesThrough, type Range } from "@/lib/paging/ranges";
import { scanLimits, type Context } from "../context/context";
import { alongOrder, queryFrom, type List } from "../list/list";

/** A slice is sized to take no longer than this, so that it still gets its turn beside slow scans. */
const SLICE_MS = 150;
/** A slice is at most this many times the one before, in case rows grow slower to test. */
const GROWTH = 16;

/**
 * Returns the list of the rows that a scan of this list looks at, or null if there is nothing to scan for. It keeps the
 * library's `where`, since a slice's end goes into a cursor that the caller can read.
 */
export function scannedList(list: List): List | null {
  const { table, order, plan, filters, scope = [] } = list;
  if (table.key.length === 0 || !plan.index || plan.lookups.some(({ fullText }) => fullText))
    return null;
  // The index may give the order only because a filter fixes one of its columns.
  const tested = plan.residual.filter((test) => !scope.includes(test) && !fixesOrder(order, test));
  const direct = plan.lookups.filter(({ indirect }) => !indirect);
  if (tested.every((test) => direct.some(({ serves }) => serves.includes(test)))) return null;
  const kept = filters.filter((test) => !tested.includes(test));
  const keptPlan = planOrder(table, order, kept);
  if (keptPlan.index !== plan.index || keptPlan.tieOrder.length > plan.tieOrder.length) return null;
  return alongOrder({ ...list, filters: kept, plan: { ...keptPlan, fewTies: plan.fewTies } });
}

export interface Scan {
  rows: Row[];
  /** Set if the deadline came first: the last row that was looked at, and how many were. */
  stopped?: { at: Row; scanned: number };
}

/** Reads a query's rows from a place until it has them all or the deadline has passed. It reads at least one slice. */
export async function readInSlices(
  context: Context,
  scanned: List,
  query: RowQuery,
  start: Place,
  deadline: number,
): Promise<Scan> {
  const { sliceRows } = context.settings;
  const { backward, filters } = query;
  const plan = { ...query.plan, lookups: [] };
  const find = (place: Place, size: number): Promise<Slice> =>
    findSlice(context, { ...queryFrom(scanned, place, backward), within: query.within }, size);
  /** Finds the slice after this one, sized to fit the time that is left. Returns nothing if there is none, or no time. */
  const findNext = async ({ end, size }: Slice, left: number): Promise<Slice | undefined> => {
    if (!end || left < quickest) return undefined;
    const fitting = Math.min(rowsPerMs * Math.min(left, SLICE_MS), size * GROWTH);
    const place: Place = { values: end.values(), side: backward ? "before" : "after" };
    return find(place, Math.max(sliceRows, Math.floor(fitting)));
  };

  const rows: Row[] = [];
  let [total, rowsPerMs, quickest] = [0, 0, Infinity];
  for (let slice = await find(start, sliceRows); ;) {
    const began = performance.now();
    const ranges = dropImpossible(slice.ranges, filters);
    const limit = query.limit - rows.length;
    // Most pages end in their first slice, so nothing is found ahead of that one.
    const [found, ahead] = await Promise.all([
      context.database.rows.read({ ...query, plan, ranges, limit }, scanLimits(context)),
      total > 0 ? findNext(slice, deadline - began - slice.size / rowsPerMs) : undefined,
    ]);
    rows.push(...found);
    if (!slice.end || rows.length === query.limit) return { rows };

    const now = performance.now();
    total += slice.size;
    rowsPerMs = slice.size / (now - began);
    quickest = Math.min(quickest, now - began);
    const next = now < deadline && (ahead ?? (await findNext(slice, deadline - now)));
    if (!next) return { rows, stopped: { at: slice.end, scanned: total } };
    slice = next;
  }
}

interface Slice {
  ranges: Range[];
  size: number;
  /** Its last row, unless the list ends before it has `size` rows. */
  end?: Row;
}

/** Finds the ranges that hold the next `size` rows. */
async function findSlice(context: Context, ahead: RowQuery, size: number): Promise<Slice> {
  const { order, ranges, within } = ahead;
  const extra = ranges.length > 1 ? { rangeAmong: ranges } : undefined;
  const [end] = await context.database.rows.read(
    { ...ahead, offset: size - 1, extra },
    scanLimits(context),
  );
  if (end) {
    const reached = extra ? ranges.slice(0, end.extra) : ranges;
    return { ranges: rangesThrough(order, reached, end.values()), size, end };
  }
  if (!within) return { ranges, size };
  // The list ends at `until`, but the table may go on, and the last slice must not.
  return { ...(await findSlice(context, { ...ahead, within: undefined }, size)), end: undefined };
}
