import type { Condition } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import type { StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { countOf, readRows } from "../rows/statements";
import { integer, raw, sql, tableRef } from "../sql/fragments";
import { whereClause } from "../sql/select";

export interface Facet {
  /** `{"value": …}`, as the API shows values. */
  json: string;
  count: number;
}

export class Counter {
  constructor(private readonly backend: Backend) {}

  /** Counts the rows that pass the filters, and stops at `upTo` if that is given. */
  exact(
    table: Table,
    filters: Condition[],
    upTo: number | undefined,
    limits: StatementLimits,
  ): Promise<number> {
    const rows = this.backend.features.rowsToCount(table.ownOrder?.unordered ?? table, filters);
    const from =
      upTo === undefined
        ? rows
        : sql`(SELECT 1 AS one FROM ${rows} LIMIT ${integer(upTo)}) AS some_rows`;
    return countOf(this.backend.executor.with({ ...limits, table }), from);
  }

  byStatistics(
    table: Table,
    filters: Condition[],
    limits: StatementLimits,
  ): Promise<number | null> {
    return this.backend.features.countByStatistics(
      this.backend.executor.with({ ...limits, table }),
      table,
      filters,
    );
  }

  bySample(table: Table, filters: Condition[], limits: StatementLimits): Promise<number | null> {
    return this.backend.features.countBySample(
      this.backend.executor.with({ ...limits, table }),
      table,
      filters,
    );
  }

  /** Returns a column's most common values. Those that are equally common come in the column's order. */
  async facets(
    table: Table,
    filters: Condition[],
    column: Column,
    limit: number,
    limits: StatementLimits,
  ): Promise<Facet[]> {
    const { compiler, executor } = this.backend;
    const from = sql`(SELECT ${compiler.column(column)} AS "value", count(*) AS total
      FROM ${tableRef(table)}${whereClause(compiler, filters)} GROUP BY 1) AS t`;
    const rows = await readRows(
      this.backend,
      executor.with({ ...limits, table }),
      [{ from, where: [], orderBy: [raw("t.total DESC"), raw('t."value"')] }],
      {
        fields: [{ ...column, name: "value", path: undefined }],
        order: [],
        limit,
        extra: raw("t.total"),
      },
    );
    return rows.map(({ json, extra }) => ({ json, count: extra }));
  }
}
