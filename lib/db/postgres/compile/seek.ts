/** Shapes each range so that PostgreSQL's planner seeks, whatever its statistics say. */
import type { Branch, RowQuery, Seek } from "@/lib/db/dialect/row-query";
import { all, anyOfAll, columnRef, sql, tableRef } from "@/lib/db/sql/fragments";
import type { Condition, Value } from "@/lib/paging/condition";
import type { Lookup } from "@/lib/paging/lookups";
import { givesOrder, orderAcrossRanges, type Plan } from "@/lib/paging/plan";
import type { Range } from "@/lib/paging/ranges";
import type { Table, Term } from "@/lib/schema/table";
import { tableTraitsOf } from "../catalog/traits";
import { condition, orderBy } from "./conditions";

export function seek(query: RowQuery): Seek {
  const { table, filters, plan, ranges, offset, lookup } = query;
  if (lookup) return { branches: [byFilter(query, lookup)] };
  const lead = plan.ordering[0]!;
  const pieces =
    isOnlyChoice(plan) && lead.column.physical
      ? ranges.flatMap((range) => blockRanges(range, lead, tableTraitsOf(table).blocks, offset))
      : ranges;
  // Given `a = x`, the planner drops `a` from the ORDER BY, and may then pick another index and filter through a long
  // run of ties. Given `a = ANY (x)` it keeps `a`, so only this index gives the order.
  const keepLead = (test: Condition): Condition =>
    givesOrder(plan) && !lead.column.physical && test.op === "eq" && test.column === lead.column
      ? { column: test.column, op: "in", values: [test.value] }
      : test;
  const branches = pieces.map((range) => ({
    from: tableRef(table),
    where: [...range, ...filters].map(keepLead).map(condition),
    orderBy: plan.ordering.map(orderBy),
  }));
  return { branches, followIndex: mustFollowIndex(table, plan) };
}

export function mustFollowIndex(table: Table, plan: Plan): boolean {
  return (
    isOnlyChoice(plan) && !plan.ordering[0]?.column.physical && !tableTraitsOf(table).leaveToPlanner
  );
}

/** Whether the index gives the order, and no other could serve a filter better. */
function isOnlyChoice(plan: Plan): boolean {
  return givesOrder(plan) && plan.lookups.length === 0;
}

/** Finds rows by a lookup. No index gives this ORDER BY, whose first term is the same for all, or seeks by `IS TRUE`. */
function byFilter({ table, filters, plan, ranges }: RowQuery, { seeks }: Lookup): Branch {
  const lead = columnRef(plan.ordering[0]!.column);
  return {
    from: tableRef(table),
    where: [
      anyOfAll(
        seeks.map(({ tests }) => tests),
        condition,
      ),
      sql`(${anyOfAll(ranges, condition)} AND ${all(filters.map(condition))}) IS TRUE`,
    ],
    orderBy: [
      sql`CASE WHEN ${lead} IS NULL THEN 0 ELSE 0 END`,
      ...orderAcrossRanges(plan).map(orderBy),
    ],
  };
}

const CTID = /^\((\d+),/;

/** No block of the usual size holds more rows than this. */
const ROWS_PER_BLOCK = 300;

/**
 * Splits a range of ctids into growing runs of 8, 128, 2048… blocks. The planner does not know that a scan by ctid is
 * ordered, so `ctid > x ORDER BY ctid` would sort the rest of the table. This way it sorts only what the page needs.
 * The last run has no end, so an outdated `blocks` costs time but never rows. For a long OFFSET the runs begin wider
 * and grow more slowly.
 */
function blockRanges(range: Range, lead: Term, blocks: number, offset: number): Range[] {
  const { column, descending } = lead;
  const bounds = range.filter((test) => test.column === column);
  if (bounds.some(({ op }) => op === "eq")) return [range];
  const far = bounds.filter(({ op }) => op.startsWith(descending ? "g" : "l"));
  const near = bounds.find((bound) => !far.includes(bound));
  const origin = blockOf(near) ?? (descending ? blocks : 0);
  const end = blockOf(far[0]) ?? (descending ? 0 : blocks);
  const skipped = Math.floor(offset / ROWS_PER_BLOCK);
  const ranges: Range[] = [];
  let rest = range;
  for (let width = 8 + skipped; ; width *= skipped > 0 ? 2 : 16) {
    const block = descending ? origin - width : origin + width;
    if (descending ? block <= end : block >= end) return [...ranges, rest];
    const below: Condition = { column, op: "lt", value: `(${block},0)` };
    const above: Condition = { ...below, op: "gte" };
    ranges.push([...rest, descending ? above : below]);
    rest = [descending ? below : above, ...far];
  }
}

/** A ctid cannot take another's place: the runs of blocks that were made for that one might span the whole table. */
export function boundValue(value: Value): Value | undefined {
  return CTID.test(value) ? undefined : value;
}

function blockOf(bound: Condition | undefined): number | undefined {
  const digits = bound && "value" in bound ? CTID.exec(bound.value)?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}
