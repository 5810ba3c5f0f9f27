import { columnsRead, type Condition } from "@/lib/paging/condition";
import type { Order } from "@/lib/paging/order";
import type { Values } from "@/lib/paging/place";
import type { Column, Table } from "@/lib/schema/table";
import type { Compiler } from "../dialect/compiler";
import type { Sample, SampleSpec } from "../dialect/features";
import type { Run, StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { readRows } from "../rows/statements";
import { CLUSTER, join, raw, sql, tableRef, WEIGHT, type Sql } from "../sql/fragments";
import { selectByName, whereClause } from "../sql/select";

/** The rows of a sample, or of a whole small table, that pass some filters. */
export interface SampledRows {
  table: Table;
  sample: Sample | "whole";
  filters: Condition[];
}

export interface Measure {
  /** An estimate of how many rows of the whole table pass. */
  rows: number;
  clusters: number;
}

/** Estimates how many of the table's rows pass the filters, and counts the clusters that show it. */
export async function measure(
  run: Run,
  compiler: Compiler,
  sampled: SampledRows,
): Promise<Measure> {
  const [row] = await run<{ weight: unknown; clusters: bigint | null }>(sql`
    SELECT sum(weight) AS weight, sum(1) AS clusters
    FROM (SELECT sum(t.${WEIGHT}) AS weight FROM ${rowsOf(compiler, sampled, [])} GROUP BY t.${CLUSTER}) AS per_cluster`);
  return { rows: Math.round(Number(row!.weight)), clusters: Number(row!.clusters) };
}

/** Writes the FROM and WHERE for the sampled rows. */
function rowsOf(
  compiler: Compiler,
  { table, sample, filters }: SampledRows,
  wanted: Column[],
): Sql {
  const columns = [...wanted, ...columnsRead(filters)];
  const outputs = [...selectByName(compiler, columns), sql`1 AS ${WEIGHT}`, sql`0 AS ${CLUSTER}`];
  const from =
    sample === "whole"
      ? sql`(SELECT ${join(outputs)} FROM ${tableRef(table)}) AS t`
      : sample.select(columns);
  return sql`${from}${whereClause(compiler, filters)}`;
}

/** Takes samples of a table, and reads from them. */
export class Sampler {
  constructor(private readonly backend: Backend) {}

  sample(
    table: Table,
    spec: SampleSpec,
    limits: StatementLimits,
  ): Promise<Sample | "whole" | null> {
    return this.backend.features.sampleRows(
      this.backend.executor.with({ ...limits, table }),
      table,
      spec,
    );
  }

  measure(sampled: SampledRows, limits: StatementLimits): Promise<Measure> {
    return measure(
      this.backend.executor.with({ ...limits, table: sampled.table }),
      this.backend.compiler,
      sampled,
    );
  }

  /** Returns the order's values for the row that lies about `share` of the way through the list. */
  async quantile(
    sampled: SampledRows,
    order: Order,
    share: number,
    limits: StatementLimits,
  ): Promise<Values | null> {
    const { compiler } = this.backend;
    const columns = order.map(({ column }) => column);
    const [upTo, total] = [raw('"rowseek.up_to"'), raw('"rowseek.total"')];
    const from = sql`(SELECT ${join(selectByName(compiler, columns))},
        sum(t.${WEIGHT}) OVER (ORDER BY ${join(order.map(compiler.orderBy))} ROWS UNBOUNDED PRECEDING) AS ${upTo},
        sum(t.${WEIGHT}) OVER () AS ${total}
      FROM ${rowsOf(compiler, sampled, columns)}) AS t`;
    const where = [sql`t.${upTo} > t.${total} * ${raw(share.toFixed(12))}`];
    const run = this.backend.executor.with({ ...limits, table: sampled.table });
    const branch = { from, where, orderBy: [sql`t.${upTo}`] };
    const [row] = await readRows(this.backend, run, [branch], { fields: [], order, limit: 1 });
    return row?.values() ?? null;
  }

  /**
   * Picks distinct random rows, each as likely as its weight. Sorting by `-ln(random) / weight` does that in one pass.
   */
  async pick(
    sampled: SampledRows,
    fields: Column[],
    limit: number,
    limits: StatementLimits,
  ): Promise<string[]> {
    const { compiler } = this.backend;
    const from = sql`(SELECT * FROM ${rowsOf(compiler, sampled, fields)}) AS t`;
    const branch = { from, where: [], orderBy: [sql`-ln(${compiler.random}) / t.${WEIGHT}`] };
    const run = this.backend.executor.with({ ...limits, table: sampled.table });
    return (await readRows(this.backend, run, [branch], { fields, order: [], limit })).map(
      ({ json }) => json,
    );
  }
}
