import { columnsRead, type Condition } from "../paging/condition";
import type { Order } from "../paging/order";
import type { Values } from "../paging/place";
import type { Column, Table } from "../paging/table";
import type { Dialect } from "./dialect";
import { passOn, whereClause } from "./page-statement";
import type { Budget, Run } from "./runner";
import { CLUSTER, join, raw, sql, tableRef, WEIGHT, type Sql } from "./sql";
import type { Statements } from "./statements";
import type { Draw, Sample } from "./types";

/** The rows of a sample, or of a whole table, that pass some filters. */
export interface Drawn {
  table: Table;
  sample: Sample | "whole";
  filters: Condition[];
}

export interface Measure {
  /** The table's rows that they stand for. */
  rows: number;
  clusters: number;
}

type Spelling = Pick<Dialect, "condition" | "output">;

export async function measure(run: Run, dialect: Spelling, drawn: Drawn): Promise<Measure> {
  const [row] = await run<{ weight: number | null; clusters: bigint | null }>(sql`
    SELECT CAST(sum(weight) AS double precision) AS weight, sum(1) AS clusters
    FROM (SELECT sum(t.${WEIGHT}) AS weight FROM ${rowsOf(dialect, drawn, [])} GROUP BY t.${CLUSTER}) AS per_cluster`);
  return { rows: Math.round(Number(row!.weight)), clusters: Number(row!.clusters) };
}

/** A FROM item, and its WHERE clause. */
function rowsOf(dialect: Spelling, { table, sample, filters }: Drawn, wanted: Column[]): Sql {
  const columns = [...wanted, ...columnsRead(filters)];
  const outputs = [...passOn(dialect, columns), sql`1 AS ${WEIGHT}`, sql`0 AS ${CLUSTER}`];
  const from =
    sample === "whole"
      ? sql`(SELECT ${join(outputs)} FROM ${tableRef(table)}) AS t`
      : sample.select(columns);
  return sql`${from}${whereClause(dialect, filters)}`;
}

/** Asks questions of a part of a table. */
export class Sampler {
  constructor(private readonly statements: Statements) {}

  draw(table: Table, draw: Draw, budget: Budget): Promise<Sample | "whole" | null> {
    return this.statements.dialect.drawSample(
      this.statements.with({ ...budget, table }),
      table,
      draw,
    );
  }

  measure(drawn: Drawn, budget: Budget): Promise<Measure> {
    return measure(
      this.statements.with({ ...budget, table: drawn.table }),
      this.statements.dialect,
      drawn,
    );
  }

  /** The values of the row that has `share` of the weight before it in the order. */
  async quantile(
    drawn: Drawn,
    order: Order,
    share: number,
    budget: Budget,
  ): Promise<Values | null> {
    const { dialect } = this.statements;
    const columns = order.map(({ column }) => column);
    const [upTo, total] = [raw('"rowseek.up_to"'), raw('"rowseek.total"')];
    const from = sql`(SELECT ${join(passOn(dialect, columns))},
        sum(t.${WEIGHT}) OVER (ORDER BY ${join(order.map(dialect.orderBy))} ROWS UNBOUNDED PRECEDING) AS ${upTo},
        sum(t.${WEIGHT}) OVER () AS ${total}
      FROM ${rowsOf(dialect, drawn, columns)}) AS t`;
    const where = [sql`t.${upTo} > t.${total} * ${raw(share.toFixed(12))}`];
    const run = this.statements.with({ ...budget, table: drawn.table });
    const branch = { from, where, orderBy: [sql`t.${upTo}`] };
    const [row] = await this.statements.readRows(run, [branch], { fields: [], order, limit: 1 });
    return row?.values() ?? null;
  }

  /** Distinct rows, each as likely as its weight makes it: those whose exponential clocks ring first. */
  async pick(drawn: Drawn, fields: Column[], limit: number, budget: Budget): Promise<string[]> {
    const { dialect } = this.statements;
    const from = sql`(SELECT * FROM ${rowsOf(dialect, drawn, fields)}) AS t`;
    const branch = { from, where: [], orderBy: [sql`-ln(${dialect.random}) / t.${WEIGHT}`] };
    const run = this.statements.with({ ...budget, table: drawn.table });
    return (await this.statements.readRows(run, [branch], { fields, order: [], limit })).map(
      ({ json }) => json,
    );
  }
}
