import type { Run } from "@/lib/db/dialect/runner";
import { sql } from "@/lib/db/sql/fragments";
import type { Column, Table } from "@/lib/schema/table";

/** Writers take turns, so rows commit in the order of their rowids. A primary key with no index of its own is the rowid. */
export async function whyNotGrowing(
  run: Run,
  { name: { name } }: Table,
  column: Column,
): Promise<string | null> {
  if (column.physical) return null;
  const aliases =
    await run(sql`SELECT 1 AS one FROM pragma_table_xinfo(${name}) WHERE name = ${column.name} AND pk = 1
    AND NOT EXISTS (SELECT 1 FROM pragma_index_list(${name}) WHERE origin = 'pk')`);
  return aliases.length > 0 ? null : "it is not the rowid";
}
