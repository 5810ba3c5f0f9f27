import type { Condition } from "../../paging/condition";
import type { Table } from "../../paging/table";
import { countOf } from "../counts";
import { whereClause } from "../page-statement";
import type { Run } from "../runner";
import { raw, sql, tableRef } from "../sql";
import { condition } from "./conditions";
import { readSize } from "./size";

/** How many blocks a sample takes is itself random. With this many, that errs by under 2%. */
const SAMPLED_BLOCKS = 4000;

/** The planner's estimate. It always has one, so it is asked only where it would not be guessing. */
export async function countByStatistics(
  run: Run,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  if (filters.some(({ op }) => ["contains", "starts_with", "search"].includes(op))) return null;
  if (
    !(
      await readSize(
        run,
        table,
        filters.map(({ column }) => column),
      )
    ).analyzed
  )
    return null;
  const [row] = await run<{ "QUERY PLAN": [{ Plan: { "Plan Rows": number } }] }>(
    sql`EXPLAIN (FORMAT JSON) SELECT 1 FROM ${tableRef(table)}${whereClause({ condition }, filters)}`,
  );
  return row!["QUERY PLAN"][0].Plan["Plan Rows"];
}

export async function countBySample(
  run: Run,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  const { stored, blocks } = await readSize(run, table);
  if (!stored) return null;
  const percent = Math.min(100, (100 * SAMPLED_BLOCKS) / blocks).toPrecision(6);
  const rows = sql`${tableRef(table)} TABLESAMPLE SYSTEM (${raw(percent)})${whereClause({ condition }, filters)}`;
  return Math.round(((await countOf(run, rows)) * 100) / Number(percent));
}
