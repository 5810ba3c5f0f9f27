import { conditionsOn, nullsIn, type Condition } from "./condition";
import type { Order } from "./order";
import type { Place } from "./place";
import type { Term } from "./table";

/** Equalities on the first columns of an order, then at most one bound: what an index seeks in one descent. */
export type Range = Condition[];

/**
 * Cuts "every row after this place" into disjoint ranges, nearest first. After (x, y) in the order (a, b):
 * `a = x AND b > y`, then `a > x`, then `a IS NULL` if NULLs come last.
 *
 * The same test as one OR makes databases scan. A row comparison cannot mix directions or hold NULLs.
 */
export function rangesAfter(order: Order, { values, side }: Place): Range[] {
  if (values.length === 0) return side === "before" ? [[]] : [];
  const ties = values.map((value, i): Condition => {
    const { column } = order[i]!;
    return value === null ? { column, op: "null" } : { column, op: "eq", value };
  });
  const ranges: Range[] = [];
  for (let i = values.length - 1; i >= 0; i--) {
    const inclusive = side === "before" && i === values.length - 1;
    for (const bound of boundsAfter(order[i]!, values[i] ?? null, inclusive)) {
      ranges.push([...ties.slice(0, i), bound]);
    }
  }
  return ranges;
}

function boundsAfter(term: Term, value: string | null, inclusive: boolean): Condition[] {
  const { column, descending, nullsFirst } = term;
  const bounds: Condition[] = [];
  if (value === null) {
    if (inclusive) bounds.push({ column, op: "null" });
    if (nullsFirst) bounds.push({ column, op: "not-null" });
  } else {
    const op = descending ? "lt" : "gt";
    bounds.push({ column, op: inclusive ? `${op}e` : op, value });
    if (column.nullable && !nullsFirst) bounds.push({ column, op: "null" });
  }
  return bounds;
}

/** Reads a column's NULLs and its values as separate ranges, so an index may keep NULLs at either end. */
export function splitAtNulls(ranges: Range[], { column, nullsFirst }: Term): Range[] {
  const ops = nullsFirst ? (["null", "not-null"] as const) : (["not-null", "null"] as const);
  return ranges.flatMap((range) =>
    conditionsOn(column, range).length > 0 ? [range] : ops.map((op) => [...range, { column, op }]),
  );
}

/** Drops ranges that want NULLs where the filters refuse them, or the reverse: SQLite would scan those. */
export function dropRefused(ranges: Range[], filters: Condition[]): Range[] {
  return ranges.filter((range) =>
    range.every(({ column, op }) => nullsIn(column, filters) !== (op === "null" ? "none" : "all")),
  );
}
