import type { NumberAxis } from "@/lib/db/dialect/features";
import { columnRef, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Column } from "@/lib/schema/table";
import { traitsOf } from "../catalog/traits";
import { baseValue } from "../compile/conditions";

const toText = (number: Sql): Sql => sql`CAST(${number} AS text)`;

export function numberAxis(column: Column): NumberAxis | null {
  const { builtin, format } = traitsOf(column);
  if (!column.holdsNumbers && !column.member) return null;
  const ref = baseValue(column);
  const value = column.member
    ? sql`CASE WHEN jsonb_typeof(${ref}) = 'number' THEN CAST(${columnRef(column)} AS numeric) END`
    : builtin!.startsWith("int")
      ? ref
      : // NaN is greater than infinity here.
        sql`CASE WHEN abs(${ref}) < 'Infinity' THEN ${ref} END`;
  const shownAsText = format === "text";
  if (!builtin!.startsWith("float")) {
    const mean = sql`avg(${value})`;
    return {
      value,
      toText,
      sums: [{ sum: sql`sum(${value})` }],
      mean,
      literal: (decimal) => decimal,
      shownAsText,
    };
  }
  const wide = sql`CAST(${value} AS float8)`;
  return {
    value,
    toText,
    // A sum of floats that overflows is an error, so the very large ones are added as decimals.
    sums: [
      { sum: sql`sum(${wide}) FILTER (WHERE abs(${wide}) < 1e290)`, isFloat: true },
      {
        sum: sql`sum(CAST(${wide} AS numeric)) FILTER (WHERE abs(${wide}) >= 1e290)`,
        isFloat: true,
      },
    ],
    literal: (decimal) => `CAST(${decimal} AS ${builtin})`,
    shownAsText,
  };
}

export function hasMinMax(column: Column): boolean {
  return /^(int[248]|float[48]|numeric|text|varchar|date|time|timestamp(tz)?|interval)$/.test(
    traitsOf(column).builtin ?? "",
  );
}
