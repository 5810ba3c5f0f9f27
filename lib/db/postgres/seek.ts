/** Shapes each range so that PostgreSQL's planner seeks, whatever its statistics say. */
import type { Condition } from "../../paging/condition";
import type { Range } from "../../paging/ranges";
import type { Term } from "../../paging/table";
import { tableRef } from "../sql";
import type { RowQuery, Seek } from "../types";
import { condition, orderBy } from "./conditions";
import { tableTraitsOf } from "./traits";

export function seek({ table, filters, plan, ranges }: RowQuery): Seek {
  const lead = plan.ordering[0]!;
  const sure = plan.complete && plan.rivals.length === 0;
  const followIndex = sure && !lead.column.physical;
  const pieces =
    sure && lead.column.physical
      ? ranges.flatMap((range) => blockWindows(range, lead, tableTraitsOf(table).blocks))
      : ranges;
  // Given `a = x`, the planner drops `a` from the ORDER BY, and may then filter its way along another
  // index through a long run of ties. Given `a = ANY (x)` it keeps `a`, which only this index can order.
  const keepLead = (test: Condition): Condition =>
    plan.complete && !lead.column.physical && test.op === "eq" && test.column === lead.column
      ? { column: test.column, op: "in", values: [test.value] }
      : test;
  const branches = pieces.map((range) => ({
    from: tableRef(table),
    where: [...range, ...filters].map(keepLead).map(condition),
    orderBy: plan.ordering.map(orderBy),
  }));
  return { branches, followIndex };
}

/**
 * A scan by ctid can be bounded but is not known to be ordered, so `ctid > x ORDER BY ctid` sorts the rest
 * of the table. Windows of 8, 128, 2048… blocks sort only what the page needs. The outer ones are
 * open-ended, so an outdated `blocks` costs time and never rows.
 */
function blockWindows(range: Range, { column, descending }: Term, blocks: number): Range[] {
  const bound = range.find((test) => test.column === column);
  if (bound?.op === "eq") return [range];
  const named = bound && "value" in bound ? Number(/^\((\d+),/.exec(bound.value)?.[1]) : NaN;
  const origin = Number.isNaN(named) ? (descending ? blocks : 0) : named;
  const windows: Range[] = [];
  let rest = range;
  for (let width = 8; ; width *= 16) {
    const block = descending ? origin - width : origin + width;
    if (descending ? block <= 0 : block >= blocks) return [...windows, rest];
    const below: Condition = { column, op: "lt", value: `(${block},0)` };
    const above: Condition = { ...below, op: "gte" };
    windows.push([...rest, descending ? above : below]);
    rest = [descending ? below : above];
  }
}
