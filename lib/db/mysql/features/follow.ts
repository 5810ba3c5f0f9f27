import type { Run } from "@/lib/db/dialect/runner";
import type { Column, Table } from "@/lib/schema/table";
import { namedOf, readColumns } from "../catalog/introspector";
import type { Server } from "../catalog/server";

/** It takes the PROCESS privilege to see other sessions' transactions, so no order is promised to be safe. */
export async function whyNotGrowing(
  run: Run,
  server: Server,
  table: Table,
  column: Column,
): Promise<string> {
  const rows = await readColumns(run, namedOf(server, table));
  return rows.some(({ field, extra }) => field === column.name && /auto_increment/.test(extra))
    ? "a transaction may commit a lower id after a higher one, which this server does not let Rowseek wait for"
    : "AUTO_INCREMENT does not fill it";
}
