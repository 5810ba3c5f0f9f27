import type { Condition } from "../paging/condition";
import type { Column, Table } from "../paging/table";
import { whereClause } from "./page-statement";
import type { Budget, Run } from "./runner";
import { columnRef, integer, raw, sql, tableRef, type Sql } from "./sql";
import type { Statements } from "./statements";

export interface Facet {
  /** `{"value": …}`, as the API shows values. */
  json: string;
  count: number;
}

/** `from` is all that follows the word FROM. */
export async function countOf(run: Run, from: Sql): Promise<number> {
  const [row] = await run<{ total: bigint }>(sql`SELECT count(*) AS total FROM ${from}`);
  return Number(row!.total);
}

/** Whether there are more than `rows` rows. It reads no further than that. */
export async function exceeds(run: Run, from: Sql, rows: number): Promise<boolean> {
  return (await run(sql`SELECT 1 AS one FROM ${from} LIMIT 1 OFFSET ${integer(rows)}`)).length > 0;
}

export class Counter {
  constructor(private readonly statements: Statements) {}

  /** Stops at `most`, if that is given. */
  exact(
    table: Table,
    filters: Condition[],
    most: number | undefined,
    budget: Budget,
  ): Promise<number> {
    const rows = sql`${tableRef(table)}${whereClause(this.statements.dialect, filters)}`;
    const from =
      most === undefined
        ? rows
        : sql`(SELECT 1 AS one FROM ${rows} LIMIT ${integer(most)}) AS some_rows`;
    return countOf(this.statements.with({ ...budget, table }), from);
  }

  byStatistics(table: Table, filters: Condition[], budget: Budget): Promise<number | null> {
    return this.statements.dialect.countByStatistics(
      this.statements.with({ ...budget, table }),
      table,
      filters,
    );
  }

  bySample(table: Table, filters: Condition[], budget: Budget): Promise<number | null> {
    return this.statements.dialect.countBySample(
      this.statements.with({ ...budget, table }),
      table,
      filters,
    );
  }

  /** A column's most common values. Equally common ones come in the column's order. */
  async facets(
    table: Table,
    filters: Condition[],
    column: Column,
    limit: number,
    budget: Budget,
  ): Promise<Facet[]> {
    const { statements } = this;
    const from = sql`(SELECT ${columnRef(column)} AS "value", count(*) AS tally
      FROM ${tableRef(table)}${whereClause(statements.dialect, filters)} GROUP BY ${columnRef(column)}) AS t`;
    const rows = await statements.readRows(
      statements.with({ ...budget, table }),
      [{ from, where: [], orderBy: [raw("t.tally DESC"), raw('t."value"')] }],
      { fields: [{ ...column, name: "value" }], order: [], limit, extra: raw("t.tally") },
    );
    return rows.map(({ json, extra }) => ({ json, count: extra }));
  }
}
