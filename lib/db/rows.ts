import type { Condition } from "../paging/condition";
import { plainTerm, type Order } from "../paging/order";
import type { Values } from "../paging/place";
import { isShortened, stillHolds, type Carried } from "../paging/shorten";
import type { Table } from "../paging/table";
import { exceeds } from "./counts";
import { csvText, LINE_ENDS } from "./csv";
import { inRanges, scanBranch, whereClause, wholeStatement, withoutIndex } from "./page-statement";
import type { Budget, Copy, RunOptions, Write } from "./runner";
import { sql, tableRef, type Sql } from "./sql";
import type { Statements } from "./statements";
import type { Hop, Row, RowQuery, Seek } from "./types";

/** Where the database cannot work out a digest, this many rows from the value's prefix on are tried. */
const CANDIDATES = 1000;

/** Reads rows in order. */
export class RowReader {
  constructor(private readonly statements: Statements) {}

  async read(query: RowQuery, budget: Budget): Promise<Row[]> {
    const { statements } = this;
    const { dialect } = statements;
    const options = { ...budget, table: query.table };
    if (query.ranges.length === 0) {
      // That there are no rows follows from the table's definition, so it must still be current.
      await statements.with(options)(dialect.ping);
      return [];
    }
    const { branches, followIndex } = await this.seek(query, options);
    return statements.readRows(statements.with({ ...options, followIndex }), branches, {
      ...query,
      // Offset paging names no place by a row's values.
      order: query.table.key.length > 0 ? query.order : [],
      keep: query.within && inRanges(dialect, query.within),
    });
  }

  /** Writes all of a query's rows as lines, after a header if they are CSV. */
  async copy(query: RowQuery, copy: Copy, budget: Budget, write: Write): Promise<void> {
    const { statements } = this;
    const { table, fields } = query;
    const options = { ...budget, table };
    const names = fields.map(({ name }) => csvText(name, copy.guard));
    // The header waits for the first rows, so that a statement that fails at once has written nothing.
    let header = Buffer.from(
      copy.format === "csv" && !copy.continues ? names.join() + LINE_ENDS.csv : "",
    );
    const afterHeader: Write = (chunk) => {
      const bytes = header.length > 0 ? Buffer.concat([header, chunk]) : chunk;
      header = Buffer.alloc(0);
      return write(bytes);
    };
    const { branches, followIndex } = await this.seek(query, options);
    const statement = wholeStatement(statements.dialect, branches, fields, copy);
    await statements.copy(statement, copy, { ...options, followIndex }, afterHeader);
    if (header.length > 0) await write(header);
  }

  private async seek(query: RowQuery, options: RunOptions): Promise<Seek> {
    const { dialect } = this.statements;
    return query.plan.index && query.ranges.length > 0
      ? dialect.seek(this.statements.with(options), query)
      : withoutIndex(dialect, query);
  }

  /** Whether the query has any row at all. Nothing is sorted to find out. */
  async exist(query: RowQuery, budget: Budget): Promise<boolean> {
    if (query.ranges.length === 0) return false;
    const probe = { ...query, fields: [], order: [], limit: 1, offset: 0 };
    if (query.plan.index || query.table.opaque) return (await this.read(probe, budget)).length > 0;
    const { dialect } = this.statements;
    const { from, where } = scanBranch(dialect, probe);
    if (query.within) where.push(inRanges(dialect, query.within));
    const run = this.statements.with({ ...budget, table: query.table });
    return (await this.statements.readRows(run, [{ from, where, orderBy: [] }], probe)).length > 0;
  }

  /** Whether more than `rows` rows pass. It reads no further than that. */
  exceed(table: Table, filters: Condition[], rows: number, budget: Budget): Promise<boolean> {
    const where = whereClause(this.statements.dialect, filters);
    return exceeds(
      this.statements.with({ ...budget, table }),
      sql`${tableRef(table)}${where}`,
      rows,
    );
  }

  /** Passes over a whole list in one snapshot, and gives its length. */
  hop(hop: Hop, budget: Budget): Promise<number> {
    return this.statements.dialect.hop(this.statements, hop, budget);
  }

  /** Finds by its key the row that a shortened cursor was made from, and gives its whole values. */
  async findValues(
    table: Table,
    order: Order,
    carried: Carried,
    scope: Condition[],
    budget: Budget,
  ): Promise<Values | null> {
    const { dialect } = this.statements;
    const exact = scope.map(dialect.condition);
    let limit = 1;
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
      if (matches) exact.push(matches);
      else limit = CANDIDATES;
      if (floor === null) return;
      floors.push(dialect.condition({ column, op: "gte", value: floor }));
      orderBy.push(dialect.orderBy(plainTerm(column, false, dialect.nullsHigh)));
    });
    // In a few collations a value can sort before its own prefix, so a miss is checked without the floor.
    const from = tableRef(table);
    const branches = [
      ...(floors.length > 0 ? [{ from, where: [...floors, ...exact], orderBy }] : []),
      { from, where: exact, orderBy: [] },
    ];
    const run = this.statements.with({ ...budget, table });
    const rows = await this.statements.readRows(run, branches, { fields: [], order, limit });
    return (
      rows
        .map((row) => row.values().slice(0, carried.length))
        .find((values) => stillHolds(carried, values)) ?? null
    );
  }
}
