import type { Term } from "@/lib/schema/table";
import { conditionsOn, nullsIn, type Condition } from "./condition";
import { reverseOrder, type Order } from "./order";
import type { Place, Values } from "./place";

/** Equalities on an order's first columns, then bounds on the next. An index finds such rows with one seek. */
export type Range = Condition[];

/**
 * Cuts "every row after this place" into disjoint ranges, nearest first. After (x, y) in the order (a, b):
 * `a = x AND b > y`, then `a > x`, then `a IS NULL` if NULLs come last.
 *
 * The same test as one OR makes databases scan. A row comparison cannot mix directions or hold NULLs.
 */
export function rangesAfter(order: Order, { values, side }: Place): Range[] {
  if (values.length === 0) return side === "before" ? [[]] : [];
  const ties = rangeAt(order, values);
  const ranges: Range[] = [];
  for (let i = values.length - 1; i >= 0; i--) {
    const inclusive = side === "before" && i === values.length - 1;
    for (const bound of boundsAfter(order[i]!, values[i] ?? null, inclusive)) {
      ranges.push([...ties.slice(0, i), bound]);
    }
  }
  return ranges;
}

/**
 * Cuts a run of ranges short after one row, which has these values and lies in the last of the ranges. Up to (p, q),
 * `a > x` becomes `a > x AND a < p`, then `a = p AND b <= q`.
 */
export function rangesThrough(order: Order, ranges: Range[], values: Values): Range[] {
  const last = ranges.at(-1)!;
  const depthOf = (range: Range): number =>
    Math.max(0, ...range.map(({ column }) => order.findIndex((term) => term.column === column)));
  const depth = depthOf(last);
  const [near] = conditionsOn(order[depth]!.column, last);
  const upToRow = rangesAfter(reverseOrder(order), { values, side: "before" }).reverse();
  const pieces = upToRow.flatMap((range) => {
    // A deeper range ties with the row in this column, so it lies wholly inside the last. A shallower one lies before.
    if (depthOf(range) !== depth) return depthOf(range) > depth ? [range] : [];
    if (!near) return [range];
    if ((near.op === "null") !== (range.at(-1)!.op === "null")) return [];
    return ["value" in near ? [...range.slice(0, -1), near, range.at(-1)!] : range];
  });
  return [...ranges.slice(0, -1), ...pieces];
}

/** The rows that begin with these values. */
export function rangeAt(order: Order, values: Values): Range {
  return values.map((value, i): Condition => {
    const { column } = order[i]!;
    return value === null ? { column, op: "null" } : { column, op: "eq", value };
  });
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

/**
 * Splits ranges into a column's NULLs and its other values, so that an index serves whichever end it keeps NULLs at.
 */
export function splitAtNulls(ranges: Range[], { column, nullsFirst }: Term): Range[] {
  const ops = nullsFirst ? (["null", "not-null"] as const) : (["not-null", "null"] as const);
  return ranges.flatMap((range) =>
    conditionsOn(column, range).length > 0 ? [range] : ops.map((op) => [...range, { column, op }]),
  );
}

/**
 * Drops the ranges of NULLs that the filters rule out, and the reverse. SQLite would scan such a range to find nothing.
 */
export function dropImpossible(ranges: Range[], filters: Condition[]): Range[] {
  return ranges.filter((range) =>
    range.every(({ column, op }) => nullsIn(column, filters) !== (op === "null" ? "none" : "all")),
  );
}
