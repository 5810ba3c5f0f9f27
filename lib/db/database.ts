import type { Condition, Value } from "@/lib/paging/condition";
import type { TableName } from "@/lib/schema/names";
import type { Column, ForeignKey, Table, TableEntry, Term } from "@/lib/schema/table";
import { extend } from "@/lib/shared/extend";
import type { Input } from "@/lib/shared/failure";
import type { WalkStep } from "@/lib/shared/walk-step";
import type { ValueFilter } from "./dialect/binder";
import type { Dialect } from "./dialect/dialect";
import type { Definition, LandmarkScan, Overview, Writers } from "./dialect/features";
import type { Run, Runner, StatementLimits } from "./dialect/runner";
import { Executor, type Backend } from "./execution/executor";
import { CalendarReader } from "./features/calendar";
import { Counter } from "./features/counts";
import { featuresOf, NO_DEFINITION } from "./features/defaults";
import { Exporter } from "./features/export";
import { PathWriter } from "./features/paths";
import { QueryReader } from "./features/queries";
import { Sampler } from "./features/sampling";
import { Searcher } from "./features/search";
import { Summarizer } from "./features/summary";
import { RowReader } from "./rows/reader";

/** All that the rest of Rowseek can ask of a database. Its callers write no SQL, and never learn which one it is. */
export class Database {
  readonly rows: RowReader;
  readonly counts: Counter;
  readonly samples: Sampler;
  readonly calendar: CalendarReader;
  readonly search: Searcher;
  readonly exports: Exporter;
  readonly paths: PathWriter;
  readonly queries: QueryReader;
  readonly summaries: Summarizer;
  /** Whether a plain ORDER BY treats NULL as the highest value. */
  readonly nullsHigh: boolean;
  private readonly backend: Backend;

  constructor(
    dialect: Dialect,
    readonly runner: Runner,
  ) {
    const backend = {
      ...dialect,
      features: featuresOf(dialect),
      executor: new Executor(runner, dialect.compiler),
    };
    this.backend = backend;
    this.nullsHigh = dialect.compiler.nullsHigh;
    this.rows = new RowReader(backend);
    this.counts = new Counter(backend);
    this.samples = new Sampler(backend);
    this.calendar = new CalendarReader(backend);
    this.search = new Searcher(backend);
    this.exports = new Exporter(backend);
    this.paths = new PathWriter(backend);
    this.queries = new QueryReader(backend);
    this.summaries = new Summarizer(backend);
  }

  async ping(limits: StatementLimits): Promise<void> {
    await this.run(limits)(this.backend.introspector.ping);
  }

  /** Fails as `stale` if the table's definition has changed since it was described. */
  async checkVersion(table: Table, limits: StatementLimits): Promise<void> {
    await this.run(limits, table)(this.backend.introspector.ping);
  }

  /** Starts reading a page before it is planned, by guessing from the last page of its walk. */
  expectAsBefore(step: WalkStep, signal: AbortSignal): Promise<void> | undefined {
    return this.backend.executor.expectAsBefore(step, signal);
  }

  listTables(limits: StatementLimits): Promise<TableEntry[]> {
    return this.backend.introspector.listTables(this.run(limits));
  }

  describeTable(name: TableName, limits: StatementLimits): Promise<Table | null> {
    return this.backend.introspector.describeTable(this.run(limits), name);
  }

  listReferences(table: Table, limits: StatementLimits): Promise<ForeignKey[]> {
    if (table.query) return Promise.resolve([]);
    return this.backend.introspector.listReferences(this.run(limits), table);
  }

  listOverviews(limits: StatementLimits): Promise<Overview[]> {
    return this.backend.features.listOverviews(this.run(limits));
  }

  async readDefinition(table: Table, limits: StatementLimits): Promise<Definition> {
    if (table.query) return NO_DEFINITION;
    return this.backend.features.readDefinition(this.run(limits, table), table);
  }

  bindFilter(table: Table, filter: ValueFilter, limits: StatementLimits): Promise<Condition[]> {
    return this.backend.binder.bindFilter(this.run(limits, table), table, filter);
  }

  bindValue(table: Table, column: Column, input: Input, limits: StatementLimits): Promise<Value> {
    return this.backend.binder.bindValue(this.run(limits, table), table, column, input);
  }

  accepts(column: Column, value: Value, limits: StatementLimits): Promise<boolean> {
    return this.backend.binder.accepts(this.run(limits), column, value);
  }

  narrowFilters(table: Table, filters: Condition[], limits: StatementLimits): Promise<Condition[]> {
    return this.backend.features.narrowFilters(this.run(limits, table), table, filters);
  }

  canHold(column: Column, text: string, limits: StatementLimits): Promise<boolean> {
    return this.backend.features.canHold(this.run(limits), column, text);
  }

  /** Returns why new rows may not come last in the order of this column, or null if they do. */
  async whyNotGrowing(
    table: Table,
    column: Column,
    limits: StatementLimits,
  ): Promise<string | null> {
    if (table.kind !== "table" || column.path) return "Rowseek cannot see how it is filled";
    return this.backend.features.whyNotGrowing(this.run(limits), table, column);
  }

  async listWriters(table: Table, limits: StatementLimits): Promise<Writers> {
    if (table.kind !== "table") return { open: [], generation: "" };
    return this.backend.features.listWriters(this.run(limits), table);
  }

  /** Returns the CREATE INDEX statement for these terms, or null if it could not help or would name a hidden column. */
  indexAdvice(table: Table, terms: Term[]): string | null {
    const helps =
      table.key.length > 0 && terms.length > 0 && !table.indexesUnknown && !table.subquery;
    const reveals = terms.some(({ column }) => table.hidden?.columns.includes(column));
    return helps && !reveals && !terms.some(({ column }) => column.path)
      ? this.backend.features.indexAdvice(table, terms)
      : null;
  }

  /** Reads a whole list in one snapshot, reports its landmarks, and returns how many rows it has. */
  scanLandmarks(scan: LandmarkScan, limits: StatementLimits): Promise<number> {
    const { features, executor } = this.backend;
    return features.scanLandmarks(scan, (options, work) =>
      executor.snapshot({ ...limits, ...options }, work),
    );
  }

  close(): Promise<void> {
    return this.runner.close();
  }

  private run(limits: StatementLimits, table?: Table): Run {
    return this.backend.executor.with(extend(limits, { table }));
  }
}
