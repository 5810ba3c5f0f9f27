import type { NumberAxis } from "@/lib/db/dialect/features";
import { sql } from "@/lib/db/sql/fragments";
import type { Column } from "@/lib/schema/table";
import { columnRef, traitsOf } from "../catalog/traits";

export function numberAxis(column: Column): NumberAxis | null {
  if (traitsOf(column).affinity === "text") return null;
  const ref = columnRef(column);
  // All text and blobs sort after infinity.
  const value = sql`CASE WHEN +${ref} > -9e999 AND +${ref} < 9e999 THEN ${ref} END`;
  const whole = sql`CASE WHEN typeof(${ref}) = 'integer' THEN ${ref} END`;
  return {
    value,
    toText: (number) => sql`nullif(quote(${number}), 'NULL')`,
    // A sum of integers that overflows is an error, so their two halves are added apart.
    sums: [
      { sum: sql`sum(${whole} >> 32)`, scale: 2 ** 32 },
      { sum: sql`sum(${whole} & 4294967295)` },
      { sum: sql`sum(CASE WHEN typeof(${ref}) = 'real' THEN ${value} END)`, isFloat: true },
    ],
    literal: (decimal) => decimal,
    shownAsText: false,
  };
}
