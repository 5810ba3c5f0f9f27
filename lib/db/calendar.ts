import type { Condition } from "../paging/condition";
import { plainTerm } from "../paging/order";
import { planOrder } from "../paging/plan";
import type { Column, Table } from "../paging/table";
import { branchSelect } from "./page-statement";
import type { Budget } from "./runner";
import { all, any, integer, NO_LIMIT, raw, sql, tableRef, type Sql } from "./sql";
import type { Statements } from "./statements";
import type { TimeAxis } from "./types";

/** A table's rows under filters, laid along one column of times. Times are whole seconds since 1970. */
export interface Timeline {
  table: Table;
  filters: Condition[];
  column: Column;
  axis: TimeAxis;
  /** Whether to seek along the column's index. Otherwise each question is one scan. */
  seek: boolean;
}

/** The years 1 to 9999. Infinite times, and text that is no time, lie outside. */
const ALWAYS = [integer(-62_135_596_800), integer(253_402_300_800)] as const;

export class TimeReader {
  constructor(private readonly statements: Statements) {}

  axis(table: Table, column: Column, budget: Budget): Promise<TimeAxis | null> {
    return this.statements.dialect.timeAxis(
      this.statements.with({ ...budget, table }),
      table,
      column,
    );
  }

  /** The first and the last time; null if there is none. */
  async extent(line: Timeline, budget: Budget): Promise<[number, number] | null> {
    const { axis, table } = line;
    const finite = axis.between(...ALWAYS);
    const seek = line.seek && axis.sorted;
    const statement = seek
      ? sql`SELECT ${await this.firstOf(line, finite, false, budget)} AS earliest, ${await this.firstOf(line, finite, true, budget)} AS latest`
      : sql`SELECT min(${axis.seconds}) AS earliest, max(${axis.seconds}) AS latest FROM ${this.rowsOf(line, finite)}`;
    const run = this.statements.with({ ...budget, table, followIndex: seek });
    const [row] = await run<Record<"earliest" | "latest", bigint | number | null>>(statement);
    return row!.earliest === null ? null : [Number(row!.earliest), Number(row!.latest)];
  }

  /** Which periods have a row. Period i runs from `edges[i]` to `edges[i + 1]`. */
  async occupied(line: Timeline, edges: number[], budget: Budget): Promise<Set<number>> {
    const run = this.statements.with({ ...budget, table: line.table, followIndex: line.seek });
    let statement = sql`SELECT DISTINCT period FROM ${this.periodsOf(line, edges)}`;
    if (line.seek) {
      const probes: Sql[] = [];
      for (const test of line.axis.probes(raw("p.column2"), raw("p.column3"))) {
        probes.push(sql`${await this.firstOf(line, test, false, budget)} IS NOT NULL`);
      }
      const periods = raw(
        edges
          .slice(1)
          .map((to, i) => `(${i}, ${edges[i]}, ${to})`)
          .join(", "),
      );
      statement = sql`SELECT p.column1 AS period FROM (VALUES ${periods}) AS p WHERE ${any(probes)}`;
    }
    return new Set((await run<{ period: bigint }>(statement)).map(({ period }) => Number(period)));
  }

  /** The rows in each period that has any. */
  async tally(line: Timeline, edges: number[], budget: Budget): Promise<Map<number, number>> {
    const rows = await this.statements.with({ ...budget, table: line.table })<{
      period: bigint;
      tally: bigint;
    }>(sql`SELECT period, count(*) AS tally FROM ${this.periodsOf(line, edges)} GROUP BY period`);
    return new Map(rows.map(({ period, tally }) => [Number(period), Number(tally)]));
  }

  /** A subquery for the time of the first row, along the index, that passes a test. */
  private async firstOf(
    line: Timeline,
    test: Sql,
    backward: boolean,
    budget: Budget,
  ): Promise<Sql> {
    const { dialect } = this.statements;
    const { table, filters, column } = line;
    const order = [plainTerm(column, backward, dialect.nullsHigh)];
    const plan = { ...planOrder(table, order, filters), rivals: [] };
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
    const { branches } = await dialect.seek(this.statements.with({ ...budget, table }), query);
    return sql`(${branchSelect(branches[0]!, [line.axis.seconds])} LIMIT 1)`;
  }

  private rowsOf({ table, filters }: Timeline, test: Sql): Sql {
    return sql`${tableRef(table)} WHERE ${all([test, ...filters.map(this.statements.dialect.condition)])}`;
  }

  /** A FROM item with each row's period. The LIMIT keeps `s` from being worked out again at each step. */
  private periodsOf(line: Timeline, edges: number[]): Sql {
    const rows = this.rowsOf(line, line.axis.between(integer(edges[0]!), integer(edges.at(-1)!)));
    const seconds = sql`SELECT ${line.axis.seconds} AS s FROM ${rows} ${NO_LIMIT}`;
    return sql`(SELECT ${raw(search(edges, 0, edges.length - 1))} AS period FROM (${seconds}) AS times) AS periods`;
  }
}

/** A binary search for `s` among the edges, as nested CASEs. Periods are uneven, so no division would do. */
function search(edges: number[], low: number, high: number): string {
  if (high - low === 1) return String(low);
  const middle = (low + high) >> 1;
  return `CASE WHEN s < ${edges[middle]} THEN ${search(edges, low, middle)} ELSE ${search(edges, middle, high)} END`;
}
