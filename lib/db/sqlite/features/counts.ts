import type { Run } from "@/lib/db/dialect/runner";
import { sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { whereClause } from "@/lib/db/sql/select";
import type { Condition } from "@/lib/paging/condition";
import type { Table } from "@/lib/schema/table";
import { tableTraitsOf } from "../catalog/traits";
import { condition } from "../compile/conditions";

/**
 * Returns the rows that ANALYZE recorded. It keeps only averages for values, so this does not serve a filtered count.
 */
export async function countByStatistics(
  run: Run,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  if (filters.length > 0 || !(await hasStatistics(run))) return null;
  // Each index's line begins with its rows, and a partial index has fewer.
  const [row] = await run<{ total: bigint | null }>(
    sql`SELECT max(CAST(stat AS INTEGER)) AS total FROM sqlite_stat1 WHERE tbl = ${table.name.name}`,
  );
  return row!.total === null ? null : Number(row!.total);
}

export async function hasStatistics(run: Run): Promise<boolean> {
  return (
    (await run(sql`SELECT 1 AS one FROM sqlite_schema WHERE name = 'sqlite_stat1'`)).length > 0
  );
}

/** With no WHERE, SQLite counts in the smallest index, even one that it cannot open. `WHERE 1 = 1` prevents that. */
export function rowsToCount(table: Table, filters: Condition[]): Sql {
  return filters.length === 0 && tableTraitsOf(table).hasUnreadableIndex
    ? sql`${tableRef(table)} WHERE 1 = 1`
    : sql`${tableRef(table)}${whereClause({ condition }, filters)}`;
}
