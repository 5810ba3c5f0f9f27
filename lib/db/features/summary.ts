/** The two statements of a column's summary: its totals, and then its histogram. */
import type { Condition } from "@/lib/paging/condition";
import { plainTerm } from "@/lib/paging/order";
import { computedColumn, type Column, type Table } from "@/lib/schema/table";
import { parseExact } from "@/lib/shared/json";
import type { NumberAxis, TimeAxis } from "../dialect/features";
import type { StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { readRows } from "../rows/statements";
import { binOf } from "../sql/bins";
import { identifier, join, NO_LIMIT, raw, sql, tableRef, type Sql } from "../sql/fragments";
import { whereClause } from "../sql/select";
import { ALWAYS } from "./calendar";

/** One column of a table's filtered rows. */
export interface ColumnRows {
  table: Table;
  filters: Condition[];
  column: Column;
}

export interface Totals {
  count: number;
  nulls: number;
  /** As the API shows values. */
  min: unknown;
  max: unknown;
  /** Set if any value is a finite number. It describes only those, in decimal text. */
  numbers?: {
    axis: NumberAxis;
    count: number;
    low: string;
    high: string;
    areWhole: boolean;
    /** One for each of the axis's `sums`. */
    sums: (string | null)[];
    mean: string | undefined;
  };
}

export interface BinCounts {
  bins: number[];
  /** The values that lie on no axis, such as NaN, or text among numbers. */
  others: number;
  nulls: number;
}

const [NULLS, OTHERS] = [-2, -1];

export class Summarizer {
  constructor(private readonly backend: Backend) {}

  async totals(rows: ColumnRows, limits: StatementLimits): Promise<Totals> {
    const { compiler, features, introspector, executor } = this.backend;
    const { table, filters, column } = rows;
    const axis = features.numberAxis(column);
    const figures = Object.entries({
      total: sql`count(*)`,
      count: sql`count(${compiler.column(column)})`,
      ...(axis && numberFigures(axis)),
    });
    const extremes = column.sortable
      ? Object.entries({ min: this.extreme(rows, false), max: this.extreme(rows, true) })
      : [];
    const outputs = (named: [string, Sql][]): Sql =>
      join(named.map(([name, value]) => sql`${value} AS ${identifier(name)}`));
    const inOnePass = features.hasMinMax(column) || extremes.length === 0;
    const pass = sql`SELECT ${outputs(inOnePass ? [...figures, ...extremes] : figures)} FROM ${tableRef(table)}${whereClause(compiler, filters)}`;
    // Subqueries stand beside the pass. Inside it, a name in a query's own text could be taken for one of its columns.
    const from = inOnePass
      ? sql`(${pass}) AS t`
      : sql`(SELECT * FROM (${pass}) AS pass CROSS JOIN (SELECT ${outputs(extremes)}) AS ends) AS t`;
    const fields = [
      ...figures.map(([name]) => ({
        ...computedColumn(name, introspector.computedNumberTraits),
        name,
      })),
      ...extremes.map(([name]) => ({ ...column, name, path: undefined })),
    ];
    const run = executor.with({ ...limits, table });
    const [row] = await readRows(this.backend, run, [{ from, where: [], orderBy: [] }], {
      fields,
      order: [],
      limit: 1,
    });
    const {
      min = null,
      max = null,
      ...found
    } = parseExact(row!.json) as Record<string, string | null>;
    const count = Number(found.count);
    const totals = { count, nulls: Number(found.total) - count, min, max };
    if (!axis || Number(found.numbers) === 0) return totals;
    const numbers = {
      axis,
      count: Number(found.numbers),
      low: found.low!,
      high: found.high!,
      areWhole: Number(found.fractions) === 0,
      sums: axis.sums.map((_, i) => found[`sum${i}`] ?? null),
      mean: found.mean ?? undefined,
    };
    return { ...totals, numbers };
  }

  countNumbers(
    rows: ColumnRows,
    axis: NumberAxis,
    edges: string[],
    limits: StatementLimits,
  ): Promise<BinCounts> {
    return this.countBins(rows, axis.value, edges.map(axis.literal), limits);
  }

  /** The edges are whole seconds since 1970. */
  countTimes(
    rows: ColumnRows,
    axis: TimeAxis,
    edges: number[],
    limits: StatementLimits,
  ): Promise<BinCounts> {
    return this.countBins(
      rows,
      sql`CASE WHEN ${axis.between(...ALWAYS)} THEN ${axis.seconds} END`,
      edges,
      limits,
    );
  }

  /** Counts every row once, so that the bins add up even if the table has changed since its totals were read. */
  private async countBins(
    { table, filters, column }: ColumnRows,
    value: Sql,
    edges: (number | string)[],
    limits: StatementLimits,
  ): Promise<BinCounts> {
    const { compiler, executor } = this.backend;
    // The LIMIT keeps the value from being computed again in every CASE.
    const values = sql`SELECT ${value} AS s, ${compiler.condition({ column, op: "null" })} AS missing
      FROM ${tableRef(table)}${whereClause(compiler, filters)} ${NO_LIMIT}`;
    const bin = sql`CASE WHEN missing THEN ${raw(`${NULLS}`)} WHEN s IS NULL THEN ${raw(`${OTHERS}`)} ELSE ${binOf(edges)} END`;
    const found = await executor.with({ ...limits, table })<{ bin: bigint; total: bigint }>(
      sql`SELECT ${bin} AS bin, count(*) AS total FROM (${values}) AS some_values GROUP BY 1`,
    );
    const countIn = (wanted: number): number =>
      Number(found.find(({ bin }) => Number(bin) === wanted)?.total ?? 0);
    return {
      bins: edges.slice(1).map((_, i) => countIn(i)),
      others: countIn(OTHERS),
      nulls: countIn(NULLS),
    };
  }

  private extreme({ table, filters, column }: ColumnRows, greatest: boolean): Sql {
    const { compiler, features } = this.backend;
    const value = compiler.column(column);
    if (features.hasMinMax(column)) return sql`${raw(greatest ? "max" : "min")}(${value})`;
    return sql`(SELECT ${value} FROM ${tableRef(table)}${whereClause(compiler, [...filters, { column, op: "not-null" }])}
      ORDER BY ${compiler.orderBy(plainTerm(column, greatest, compiler.nullsHigh))} LIMIT 1)`;
  }
}

function numberFigures({ value, toText, sums, mean }: NumberAxis): Record<string, Sql> {
  return {
    numbers: sql`count(${value})`,
    fractions: sql`count(CASE WHEN ${value} <> floor(${value}) THEN 1 END)`,
    low: toText(sql`min(${value})`),
    high: toText(sql`max(${value})`),
    ...Object.fromEntries(sums.map(({ sum }, i) => [`sum${i}`, toText(sum)])),
    ...(mean && { mean: toText(mean) }),
  };
}
