import { LRUCache } from "lru-cache";
import type { Branch } from "@/lib/db/dialect/row-query";
import type { Run } from "@/lib/db/dialect/runner";
import { raw, sql } from "@/lib/db/sql/fragments";
import { selectBranch } from "@/lib/db/sql/select";
import type { Table } from "@/lib/schema/table";

/** For each table, whether a statement sorts all its rows. Every page of a walk has the same statement. */
const sortsAll = new WeakMap<Table, LRUCache<string, boolean>>();
const PLANS_KEPT = 32;

/**
 * Hides the ORDER BY from the planner if it has to sort every row anyway. When a rowid or an indexed column is among
 * the terms, SQLite may otherwise scan a joined table through an index that orders nothing. That reads the rows at
 * random, and takes seven times as long.
 */
export async function tuneJoinScan(run: Run, table: Table, branch: Branch): Promise<Branch> {
  if (branch.orderBy.length === 0) return branch;
  const known = sortsAll.get(table) ?? new LRUCache({ max: PLANS_KEPT });
  sortsAll.set(table, known);
  const explain = sql`EXPLAIN QUERY PLAN ${selectBranch(branch, [raw("t.*")])}`;
  if (!known.has(explain.sql)) {
    const plan = await run<{ parent: bigint | number; detail: string }>(explain);
    known.set(
      explain.sql,
      plan.some(
        ({ parent, detail }) => Number(parent) === 0 && detail === "USE TEMP B-TREE FOR ORDER BY",
      ),
    );
  }
  return known.get(explain.sql)
    ? { ...branch, orderBy: branch.orderBy.map((term) => sql`+${term}`) }
    : branch;
}
