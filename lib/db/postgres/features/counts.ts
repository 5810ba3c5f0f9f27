import type { Run } from "@/lib/db/dialect/runner";
import { countOf } from "@/lib/db/rows/statements";
import { raw, sql, tableRef } from "@/lib/db/sql/fragments";
import { whereClause } from "@/lib/db/sql/select";
import { columnsRead, type Condition } from "@/lib/paging/condition";
import type { Table } from "@/lib/schema/table";
import { condition } from "../compile/conditions";
import { readSize } from "./table-size";

/** The blocks to sample. TABLESAMPLE takes a random number of them, which at this size is off by under 2%. */
const SAMPLED_BLOCKS = 4000;

/** Returns the planner's estimate. The planner always has one, so it is asked only where it has statistics to go on. */
export async function countByStatistics(
  run: Run,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  const columns = columnsRead(filters);
  if (filters.some(matchesText) || columns.some(({ path }) => path)) return null;
  if (!(await readSize(run, table, columns)).analyzed) return null;
  const [row] = await run<{ "QUERY PLAN": [{ Plan: { "Plan Rows": number } }] }>(
    sql`EXPLAIN (FORMAT JSON) SELECT 1 FROM ${tableRef(table)}${whereClause({ condition }, filters)}`,
  );
  return row!["QUERY PLAN"][0].Plan["Plan Rows"];
}

function matchesText(test: Condition): boolean {
  if (test.op === "any") return test.options.flat().some(matchesText);
  return test.op === "not"
    ? test.all.some(matchesText)
    : test.op === "like" || test.op === "search";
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
