/** An index goes on to serve the order after `a = x`, but not after `a IN (x, y)`. So a list of spellings is narrowed. */
import type { Run } from "@/lib/db/dialect/runner";
import { all, sql } from "@/lib/db/sql/fragments";
import type { Condition } from "@/lib/paging/condition";
import type { Index, Table } from "@/lib/schema/table";
import { columnRef, traitsOf } from "../catalog/traits";
import { condition } from "../compile/conditions";
import { usingIndex } from "../compile/seek";
import { decodeValue, renderValue } from "../compile/stored-values";

type Listed = Extract<Condition, { op: "in" }>;

/**
 * Replaces each list of spellings by the one that is stored. It asks only indexes whose leading columns the filters
 * fix, so each check is a seek.
 */
export async function narrowFilters(
  run: Run,
  table: Table,
  given: Condition[],
): Promise<Condition[]> {
  const filters = [...given];
  for (const index of table.indexes) {
    const leading: Condition[] = [];
    for (const { column, nullFlag } of index.terms) {
      const at = filters.findIndex(
        (test) => test.column === column && /^(eq|in|null)$/.test(test.op),
      );
      const test = filters[at];
      if (!test || nullFlag) break;
      if ("spellings" in test) filters[at] = await narrow(run, table, index, leading, test);
      leading.push(filters[at]!);
    }
  }
  return filters;
}

/**
 * Turns the list into one equality if only one spelling is stored, which is so if the least found equals the greatest.
 */
async function narrow(
  run: Run,
  table: Table,
  index: Index,
  leading: Condition[],
  listed: Listed,
): Promise<Condition> {
  const { column, values } = listed;
  const ref = columnRef(column);
  const ordered = sql`SELECT ${ref} AS v FROM ${usingIndex(table, index)}
    WHERE ${all([...leading, listed].map(condition))} ORDER BY ${ref}`;
  const [row] = await run<{ stored: string; alone: bigint }>(
    sql`SELECT ${renderValue(sql`v`)} AS stored, v = (${ordered} DESC LIMIT 1) AS alone FROM (${ordered} LIMIT 1)`,
  );
  if (row && !Number(row.alone)) return { column, op: "in", values };
  const value = row ? decodeValue(row.stored, traitsOf(column).utf8) : values[0]!;
  return { column, op: "eq", value };
}
