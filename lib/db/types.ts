import type { Sql } from "@prisma/client/runtime/client";
import type { Input } from "../failure";
import type { TableName } from "../names";
import type { Comparison, Condition, Value } from "../paging/condition";
import type { Order } from "../paging/order";
import type { Values } from "../paging/place";
import type { Plan } from "../paging/plan";
import type { Range } from "../paging/ranges";
import type { Shortened } from "../paging/shorten";
import type { Column, Table, TableEntry, Term } from "../paging/table";

/** What one statement may spend. When either runs out, the statement is stopped in the database. */
export interface Budget {
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface RunOptions extends Budget {
  /** The statement fails as `stale` if this table's definition has changed. */
  table?: Table;
  /** An index yields the rows in order; the planner must not sort instead. */
  followIndex?: boolean;
}

/** Runs statements read-only, each on its own: none waits for another or leaves state behind. */
export interface Runner {
  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]>;
  close(): Promise<void>;
}

/** A runner with its options already chosen. */
export type Run = <Row>(statement: Sql) => Promise<Row[]>;

/** A filter that compares a column with values as the caller typed them. */
export interface ValueFilter {
  column: Column;
  op: "in" | Comparison;
  inputs: Input[];
}

export interface RowQuery {
  table: Table;
  fields: Column[];
  filters: Condition[];
  /** Already reversed when `backward`. */
  order: Order;
  backward: boolean;
  plan: Plan;
  /** Disjoint, and in the order that their rows are wanted. */
  ranges: Range[];
  limit: number;
  offset: number;
}

export interface Row {
  /** The row as the API shows it. It is never parsed on its way out, so no digit is lost. */
  json: string;
  /** Its values in the order's columns. */
  values(): Values;
}

/** One SELECT of a page's statement. */
export interface Branch {
  from: Sql;
  where: Sql[];
  orderBy: Sql[];
}

export interface Seek {
  branches: Branch[];
  followIndex?: boolean;
}

/** The database's rendering of a row: `json` and `place` expressions over a FROM item. */
export interface Rendering {
  json: Sql;
  /** A JSON array of the order's values. */
  place: Sql;
  /** More FROM items that the expressions need. */
  join?: Sql;
}

/** A column, and the SQL that names it in the statement being built. */
export interface Selected {
  column: Column;
  ref: Sql;
}

/** All that differs between databases. A new one is a folder that implements this and `Runner`. */
export interface Dialect {
  /** Whether a plain ORDER BY takes NULL for the highest value. */
  nullsHigh: boolean;
  /** A statement that succeeds only while the database can be read. */
  ping: Sql;

  listTables(run: Run): Promise<TableEntry[]>;
  describeTable(run: Run, name: TableName): Promise<Table | null>;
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
  render(fields: Selected[], order: Selected[]): Rendering;
  decodeJson(json: string): string;
  decodeValue(column: Column, rendered: string): Value;
  /** Tests for the value behind a shortened one: `matches` is exact, `floor` lets an index skip ahead. */
  findShortened(column: Column, shortened: Shortened): { matches: Sql; floor: Value | null };
}
