import type { Condition } from "@/lib/paging/condition";
import { plainTerm } from "@/lib/paging/order";
import { planOrder } from "@/lib/paging/plan";
import type { Column, Table } from "@/lib/schema/table";
import type { TimeAxis } from "../dialect/features";
import type { StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { binOf } from "../sql/bins";
import { all, any, integer, join, NO_LIMIT, raw, sql, tableRef, type Sql } from "../sql/fragments";
import { selectBranch } from "../sql/select";

/** A table's filtered rows, seen by one column of times. Every time here is whole seconds since 1970. */
export interface Timeline {
  table: Table;
  filters: Condition[];
  column: Column;
  axis: TimeAxis;
  /** Whether to seek in the column's index. Otherwise each statement is one scan. */
  seek: boolean;
}

/** The years 1 to 9999. Infinite times, and text that is no time, lie outside. */
export const ALWAYS = [integer(-62_135_596_800), integer(253_402_300_800)] as const;

export class CalendarReader {
  constructor(private readonly backend: Backend) {}

  axis(table: Table, column: Column, limits: StatementLimits): Promise<TimeAxis | null> {
    return this.backend.features.timeAxis(
      this.backend.executor.with({ ...limits, table }),
      table,
      column,
    );
  }

  /** Returns the condition that a row's time is from `from`, up to but not including `to`. */
  between(column: Column, axis: TimeAxis, from: number, to: number): Condition {
    return { column, op: "native", test: sql`(${axis.between(integer(from), integer(to))})` };
  }

  /** Returns the first and the last time, or null if there is none. */
  async extent(line: Timeline, limits: StatementLimits): Promise<[number, number] | null> {
    const { axis, table } = line;
    const finite = axis.between(...ALWAYS);
    const seek = line.seek && axis.sorted;
    const statement = seek
      ? sql`SELECT ${await this.firstOf(line, finite, false, limits)} AS earliest, ${await this.firstOf(line, finite, true, limits)} AS latest`
      : sql`SELECT min(${axis.seconds}) AS earliest, max(${axis.seconds}) AS latest FROM ${this.rowsOf(line, finite)}`;
    const run = this.backend.executor.with({ ...limits, table, followIndex: seek });
    const [row] = await run<Record<"earliest" | "latest", bigint | number | null>>(statement);
    return row!.earliest === null ? null : [Number(row!.earliest), Number(row!.latest)];
  }

  /** Returns the numbers of the periods that have a row. Period i runs from `edges[i]` to `edges[i + 1]`. */
  async occupied(line: Timeline, edges: number[], limits: StatementLimits): Promise<Set<number>> {
    const run = this.backend.executor.with({
      ...limits,
      table: line.table,
      followIndex: line.seek,
    });
    const hasRows = async (from: Sql, to: Sql): Promise<Sql> => {
      const probes: Sql[] = [];
      for (const test of line.axis.probes(from, to))
        probes.push(sql`${await this.firstOf(line, test, false, limits)} IS NOT NULL`);
      return any(probes);
    };
    const periods = edges
      .slice(1)
      .map((to, i) => [i, edges[i]!, to].map(integer) as [Sql, Sql, Sql]);
    let statement = sql`SELECT DISTINCT period FROM ${this.periodsOf(line, edges)}`;
    if (line.seek && line.axis.needsConstants) {
      const selects: Sql[] = [];
      for (const [number, from, to] of periods)
        selects.push(
          sql`SELECT ${number} AS period FROM (SELECT 1 AS one) AS one WHERE ${await hasRows(from, to)}`,
        );
      statement = join(selects, " UNION ALL ");
    } else if (line.seek) {
      statement = sql`WITH p(number, starts, ends) AS (VALUES ${join(periods.map((row) => sql`(${join(row)})`))})
        SELECT p.number AS period FROM p WHERE ${await hasRows(raw("p.starts"), raw("p.ends"))}`;
    }
    return new Set((await run<{ period: bigint }>(statement)).map(({ period }) => Number(period)));
  }

  /** Counts the rows in each period that has any. */
  async countPerPeriod(
    line: Timeline,
    edges: number[],
    limits: StatementLimits,
  ): Promise<Map<number, number>> {
    const rows = await this.backend.executor.with({ ...limits, table: line.table })<{
      period: bigint;
      total: bigint;
    }>(sql`SELECT period, count(*) AS total FROM ${this.periodsOf(line, edges)} GROUP BY period`);
    return new Map(rows.map(({ period, total }) => [Number(period), Number(total)]));
  }

  /** Writes a subquery for the time of the first row, along the index, that passes a test. */
  private async firstOf(
    line: Timeline,
    test: Sql,
    backward: boolean,
    limits: StatementLimits,
  ): Promise<Sql> {
    const { compiler } = this.backend;
    const { table, filters, column } = line;
    const order = [plainTerm(column, backward, compiler.nullsHigh)];
    const plan = { ...planOrder(table, order, filters), lookups: [] };
    const ranges = [[{ column, op: "native" as const, test }]];
    const query = {
      table,
      filters,
      order,
      backward,
      plan,
      ranges,
      fields: [],
      limit: 1,
      offset: 0,
    };
    const { branches } = await compiler.seek(
      this.backend.executor.with({ ...limits, table }),
      query,
    );
    return sql`(${selectBranch(branches[0]!, [line.axis.seconds])} LIMIT 1)`;
  }

  private rowsOf({ table, filters }: Timeline, test: Sql): Sql {
    return sql`${tableRef(table)} WHERE ${all([test, ...filters.map(this.backend.compiler.condition)])}`;
  }

  /** Writes a FROM item with each row's period. The LIMIT keeps the time from being computed again in every CASE. */
  private periodsOf(line: Timeline, edges: number[]): Sql {
    const rows = this.rowsOf(line, line.axis.between(integer(edges[0]!), integer(edges.at(-1)!)));
    const seconds = sql`SELECT ${line.axis.seconds} AS s FROM ${rows} ${NO_LIMIT}`;
    return sql`(SELECT ${binOf(edges)} AS period FROM (${seconds}) AS times) AS periods`;
  }
}
