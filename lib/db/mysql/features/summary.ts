import type { NumberAxis } from "@/lib/db/dialect/features";
import { columnRef, sql } from "@/lib/db/sql/fragments";
import type { Column } from "@/lib/schema/table";
import { kindOf } from "../catalog/traits";
import { isNumber } from "../compile/members";
import { asUtf8, doubleAsText } from "../compile/values";

export function numberAxis(column: Column): NumberAxis | null {
  if (!column.holdsNumbers && !column.member) return null;
  const [kind, ref] = [kindOf(column), columnRef(column)];
  const common = { toText: asUtf8, shownAsText: kind === "decimal" };
  if (kind !== "float" && kind !== "double") {
    const value = column.member
      ? sql`IF(${isNumber(ref)}, CAST(${asUtf8(ref)} AS DECIMAL(60, 25)), NULL)`
      : sql`(${ref} + 0)`;
    return {
      ...common,
      value,
      sums: [{ sum: sql`sum(${value})` }],
      mean: kind === "decimal" ? sql`avg(${value})` : undefined,
      literal: (decimal) => decimal,
    };
  }
  const value = sql`(${ref} + 0e0)`;
  return {
    ...common,
    toText: doubleAsText,
    value,
    // A sum that overflows is an error, so the very large values are scaled down and added apart.
    sums: [
      { sum: sql`sum(IF(abs(${value}) < 1e290, ${value}, NULL))`, isFloat: true },
      {
        sum: sql`sum(IF(abs(${value}) >= 1e290, ${value} / 1e15, NULL))`,
        scale: 1e15,
        isFloat: true,
      },
    ],
    literal: (decimal) =>
      (kind === "float" ? Math.fround(Number(decimal)) : Number(decimal)).toExponential(),
  };
}

/** `min` compares an ENUM as text, where a sort goes by its position. */
export function hasMinMax(column: Column): boolean {
  return !["enum", "set", "label", "bit", "json", "member"].includes(kindOf(column));
}
