import type { Input } from "../failure";
import type { TableName } from "../names";
import type { Condition, Value } from "../paging/condition";
import type { Order } from "../paging/order";
import type { Values } from "../paging/place";
import { type Carried, isShortened } from "../paging/shorten";
import type { Column, Table, TableEntry, Term } from "../paging/table";
import { pageStatement, type RenderedRow, scanBranch } from "./page-statement";
import { all, type Sql, sql, tableRef } from "./sql";
import type { Budget, Dialect, Row, RowQuery, Run, Runner, RunOptions, ValueFilter } from "./types";

/** All that the rest of Rowseek can ask of a database. No SQL crosses this boundary. */
export class Database {
  constructor(
    readonly dialect: Dialect,
    readonly runner: Runner,
  ) {}

  get nullsHigh(): boolean {
    return this.dialect.nullsHigh;
  }

  async ping(budget: Budget): Promise<void> {
    await this.runner.run(this.dialect.ping, budget);
  }

  listTables(budget: Budget): Promise<TableEntry[]> {
    return this.dialect.listTables(this.bound(budget));
  }

  describeTable(name: TableName, budget: Budget): Promise<Table | null> {
    return this.dialect.describeTable(this.bound(budget), name);
  }

  createIndex(table: Table, terms: Term[]): string | null {
    return table.key.length > 0 && terms.length > 0 ? this.dialect.createIndex(table, terms) : null;
  }

  bindFilter(table: Table, filter: ValueFilter, budget: Budget): Promise<Condition[]> {
    return this.dialect.bindFilter(this.bound({ ...budget, table }), table, filter);
  }

  bindValue(table: Table, column: Column, input: Input, budget: Budget): Promise<Value> {
    return this.dialect.bindValue(this.bound({ ...budget, table }), table, column, input);
  }

  accepts(column: Column, value: Value, budget: Budget): Promise<boolean> {
    return this.dialect.accepts(this.bound(budget), column, value);
  }

  async readRows(query: RowQuery, budget: Budget): Promise<Row[]> {
    if (query.ranges.length === 0) return this.noRows(query.table, budget);
    const options = { ...budget, table: query.table };
    const { branches, followIndex } = query.plan.index
      ? await this.dialect.seek(this.bound(options), query)
      : { branches: [scanBranch(this.dialect, query)], followIndex: false };
    // Offset paging names no place by a row's values.
    const order = query.table.key.length > 0 ? query.order : [];
    const statement = pageStatement(this.dialect, branches, { ...query, order });
    return this.render(statement, order, { ...options, followIndex });
  }

  /** Whether the query has any row at all. Nothing is sorted to find out. */
  async hasRows(query: RowQuery, budget: Budget): Promise<boolean> {
    if (query.ranges.length === 0) return false;
    const probe = { ...query, fields: [], order: [], limit: 1, offset: 0 };
    if (query.plan.index) return (await this.readRows(probe, budget)).length > 0;
    const branch = { ...scanBranch(this.dialect, probe), orderBy: [] };
    const statement = pageStatement(this.dialect, [branch], probe);
    return (await this.runner.run(statement, { ...budget, table: query.table })).length > 0;
  }

  async countRows(table: Table, filters: Condition[], budget: Budget): Promise<number> {
    const where =
      filters.length > 0 ? sql` WHERE ${all(filters.map(this.dialect.condition))}` : sql``;
    const [row] = await this.runner.run<{ total: bigint }>(
      sql`SELECT count(*) AS total FROM ${tableRef(table)}${where}`,
      { ...budget, table },
    );
    return Number(row!.total);
  }

  /** Finds by its key the row that a shortened cursor was made from, and gives its whole values. */
  async findValues(
    table: Table,
    order: Order,
    carried: Carried,
    budget: Budget,
  ): Promise<Values | null> {
    const { dialect } = this;
    const exact: Sql[] = [];
    const floors: Sql[] = [];
    const orderBy: Sql[] = [];
    carried.forEach((value, i) => {
      const { column } = order[i]!;
      if (table.key.length > 0 && !table.key.includes(column)) return;
      if (!isShortened(value)) {
        exact.push(
          dialect.condition(value === null ? { column, op: "null" } : { column, op: "eq", value }),
        );
        return;
      }
      const { matches, floor } = dialect.findShortened(column, value);
      exact.push(matches);
      if (floor === null) return;
      floors.push(dialect.condition({ column, op: "gte", value: floor }));
      orderBy.push(dialect.orderBy({ column, descending: false, nullsFirst: !dialect.nullsHigh }));
    });
    // In a few collations a value can sort before its own prefix, so a miss is checked without the floor.
    const from = tableRef(table);
    const branches = [
      ...(floors.length > 0 ? [{ from, where: [...floors, ...exact], orderBy }] : []),
      { from, where: exact, orderBy: [] },
    ];
    const statement = pageStatement(dialect, branches, { fields: [], order, limit: 1, offset: 0 });
    const [row] = await this.render(statement, order, { ...budget, table });
    return row?.values().slice(0, carried.length) ?? null;
  }

  close(): Promise<void> {
    return this.runner.close();
  }

  /** An empty answer that was deduced from the table's definition holds only if that is still current. */
  private async noRows(table: Table, budget: Budget): Promise<Row[]> {
    await this.runner.run(this.dialect.ping, { ...budget, table });
    return [];
  }

  private async render(statement: Sql, order: Order, options: RunOptions): Promise<Row[]> {
    const rows = await this.runner.run<RenderedRow>(statement, options);
    return rows.map(({ json, place }) => ({
      json: this.dialect.decodeJson(json),
      values: () =>
        (JSON.parse(place) as Values).map((value, i) =>
          value === null ? null : this.dialect.decodeValue(order[i]!.column, value),
        ),
    }));
  }

  private bound(options: RunOptions): Run {
    return (statement) => this.runner.run(statement, options);
  }
}
