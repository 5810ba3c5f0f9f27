import type { Input } from "../failure";
import type { TableName } from "../names";
import type { Condition, Value } from "../paging/condition";
import type { Column, ForeignKey, Table, TableEntry, Term } from "../paging/table";
import { TimeReader } from "./calendar";
import { Counter } from "./counts";
import type { Dialect } from "./dialect";
import { RowReader } from "./rows";
import type { Budget, Runner } from "./runner";
import { Sampler } from "./samples";
import { Searcher } from "./search";
import { Statements } from "./statements";
import type { ValueFilter } from "./types";

/** All that the rest of Rowseek can ask of a database. Its callers write no SQL. */
export class Database {
  readonly rows: RowReader;
  readonly counts: Counter;
  readonly samples: Sampler;
  readonly times: TimeReader;
  readonly search: Searcher;
  private readonly statements: Statements;

  constructor(
    private readonly dialect: Dialect,
    readonly runner: Runner,
  ) {
    this.statements = new Statements(dialect, runner);
    this.rows = new RowReader(this.statements);
    this.counts = new Counter(this.statements);
    this.samples = new Sampler(this.statements);
    this.search = new Searcher(dialect);
    this.times = new TimeReader(this.statements);
  }

  get nullsHigh(): boolean {
    return this.dialect.nullsHigh;
  }

  async ping(budget: Budget): Promise<void> {
    await this.runner.run(this.dialect.ping, budget);
  }

  listTables(budget: Budget): Promise<TableEntry[]> {
    return this.dialect.listTables(this.statements.with(budget));
  }

  describeTable(name: TableName, budget: Budget): Promise<Table | null> {
    return this.dialect.describeTable(this.statements.with(budget), name);
  }

  listReferences(table: Table, budget: Budget): Promise<ForeignKey[]> {
    return this.dialect.listReferences(this.statements.with(budget), table);
  }

  createIndex(table: Table, terms: Term[]): string | null {
    const helps = table.key.length > 0 && terms.length > 0 && !table.opaque && !table.derived;
    const tells = terms.some(({ column }) => table.hidden?.columns.includes(column));
    return helps && !tells ? this.dialect.createIndex(table, terms) : null;
  }

  bindFilter(table: Table, filter: ValueFilter, budget: Budget): Promise<Condition[]> {
    return this.dialect.bindFilter(this.statements.with({ ...budget, table }), table, filter);
  }

  bindValue(table: Table, column: Column, input: Input, budget: Budget): Promise<Value> {
    return this.dialect.bindValue(this.statements.with({ ...budget, table }), table, column, input);
  }

  accepts(column: Column, value: Value, budget: Budget): Promise<boolean> {
    return this.dialect.accepts(this.statements.with(budget), column, value);
  }

  close(): Promise<void> {
    return this.runner.close();
  }
}
