import { randomInt } from "node:crypto";
import type { Condition } from "../../paging/condition";
import type { Table } from "../../paging/table";
import type { Run } from "../runner";
import { measure } from "../samples";
import { sql } from "../sql";
import { condition } from "./conditions";
import { drawSample } from "./draw";
import { output } from "./render";

/** A count has no order to spread its errors over, so it takes a larger sample than a jump. */
const SCALE = 2;

/** ANALYZE records a table's rows, but only averages for its values, which say little of any one filter. */
export async function countByStatistics(
  run: Run,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  if (filters.length > 0) return null;
  if ((await run(sql`SELECT 1 AS one FROM sqlite_schema WHERE name = 'sqlite_stat1'`)).length === 0)
    return null;
  // Each index's line begins with its rows, and a partial index has fewer.
  const [row] = await run<{ total: bigint | null }>(
    sql`SELECT max(CAST(stat AS INTEGER)) AS total FROM sqlite_stat1 WHERE tbl = ${table.name.name}`,
  );
  return row!.total === null ? null : Number(row!.total);
}

export async function countBySample(
  run: Run,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  const sample = await drawSample(run, table, { scale: SCALE, seed: randomInt(2 ** 31) });
  return sample && (await measure(run, { condition, output }, { table, sample, filters })).rows;
}
