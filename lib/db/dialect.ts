import type { Input } from "../failure";
import type { TableName } from "../names";
import type { Condition, Value } from "../paging/condition";
import type { Shortened } from "../paging/shorten";
import type { Column, ForeignKey, Table, TableEntry, Term } from "../paging/table";
import type { Budget, Copy, Run } from "./runner";
import type { Sql, TextOp } from "./sql";
import type { Statements } from "./statements";
import type {
  Draw,
  Hop,
  Match,
  Rendering,
  RowQuery,
  Sample,
  Seek,
  Selected,
  TextSearch,
  TimeAxis,
  ValueFilter,
} from "./types";

/** All that differs between databases. A new one is a folder that implements this and `Runner`. */
export interface Dialect {
  /** Whether a plain ORDER BY takes NULL for the highest value. */
  nullsHigh: boolean;
  /** A statement that succeeds only while the database can be read. */
  ping: Sql;

  listTables(run: Run): Promise<TableEntry[]>;
  describeTable(run: Run, name: TableName): Promise<Table | null>;
  /** The foreign keys that point at a table. In each, `table` and `columns` are the pointing side. */
  listReferences(run: Run, table: Table): Promise<ForeignKey[]>;
  /** The statement that makes this index, or null where it could not help. */
  createIndex(table: Table, terms: Term[]): string | null;

  bindFilter(run: Run, table: Table, filter: ValueFilter): Promise<Condition[]>;
  /** A typed value as it would be stored, for naming a place. */
  bindValue(run: Run, table: Table, column: Column, input: Input): Promise<Value>;
  /** Whether the column can be compared with this value. Asked only after a `bad-value` failure. */
  accepts(run: Run, column: Column, value: Value): Promise<boolean>;

  condition(condition: Condition): Sql;
  orderBy(term: Term): Sql;
  /** Expressions to order by for values that tie without being identical, as 1.0 and 1.00 do. */
  tieBreaks(column: Column): Sql[];
  /** The branches that read ranges along `query.plan.index`. */
  seek(run: Run, query: RowQuery): Promise<Seek>;

  /** The column as a subquery's output. */
  output(column: Column): Sql;
  /** Roughly a value's bytes, found without reading it. Null for a column whose values are all small. */
  sizeOf(value: Selected): Sql | null;
  render(fields: Selected[], order: Selected[], truncate?: number): Rendering;
  /** The statement for `Runner.copy`, over a FROM item. */
  copyStatement(from: Sql, fields: Selected[], copy: Copy): Sql;
  decodeJson(json: string): string;
  decodeValue(column: Column, rendered: string): Value;
  /** Tests for the value behind a shortened one: `matches` is exact, `floor` lets an index skip ahead. */
  findShortened(column: Column, shortened: Shortened): { matches: Sql | null; floor: Value | null };

  /** A test of literal text, in any case. */
  textMatch(column: Column, ref: Sql, op: TextOp, text: string): Sql;
  /** Null if the index cannot look for these words. `scan` is the test that does without it. */
  match(table: Table, search: TextSearch, scan: (words: string[]) => Sql): Match | null;
  /** The rows with these keys as `t`, and each one's position among the keys. */
  withKeys(table: Table, keys: string[]): { from: Sql; position: Sql };
  /** The traits of a made-up column that holds a 4-byte float or a small whole number. */
  numberTraits: unknown;

  /** Gives the number of rows passed. */
  hop(statements: Statements, hop: Hop, budget: Budget): Promise<number>;
  /** Null where the statistics do not cover the table or the filters. */
  countByStatistics(run: Run, table: Table, filters: Condition[]): Promise<number | null>;
  /** Null where the table cannot be sampled. */
  countBySample(run: Run, table: Table, filters: Condition[]): Promise<number | null>;
  /** "whole" where the table is too small to be worth it, null where it cannot be sampled. */
  drawSample(run: Run, table: Table, draw: Draw): Promise<Sample | "whole" | null>;
  /** Uniform in (0, 1], afresh for each row. */
  random: Sql;
  /** Null if the column does not hold times. */
  timeAxis(run: Run, table: Table, column: Column): Promise<TimeAxis | null>;
}
