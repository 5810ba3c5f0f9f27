/** Sends a quick statement right behind the start of its transaction, so that a page waits for one round trip. */
import type { RunOptions } from "@/lib/db/dialect/runner";
import { sql, type Sql } from "@/lib/db/sql/fragments";

/** Whether it is a quick SELECT of Rowseek's own. Slow work must not start on a table that has changed. */
export function mayPipeline(statement: Sql, { table, queue, isTyped }: RunOptions): boolean {
  return !!table && !queue && !isTyped && statement.strings[0]!.startsWith("SELECT");
}

/**
 * The server goes on to a pipelined statement even if BEGIN failed, as it does when a cancel happens to hit it. This
 * test is made before any row is read, so the statement then reads none.
 */
export function onlyIfReadOnly(statement: Sql): Sql {
  return sql`SELECT * FROM (${statement}) AS guarded WHERE current_setting('transaction_read_only') = 'on'`;
}
