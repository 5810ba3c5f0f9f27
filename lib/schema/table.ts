import type { Input } from "@/lib/shared/failure";
import type { TableName } from "./names";

export type TableKind =
  "table" | "view" | "materialized_view" | "foreign_table" | "virtual_table" | "query";

export interface Column {
  name: string;
  /** As the database spells it. */
  type: string;
  nullable: boolean;
  sortable: boolean;
  /** Whether a search looks in this column by default. */
  holdsText?: boolean;
  /** Whether it can hold numbers, and so can be given a `clock`. */
  holdsNumbers?: boolean;
  /**
   * Set on a column that orders rows but is never shown: part of the physical row id (rowid, ctid), or a search rank.
   */
  physical?: true;
  /**
   * Set on a physical column that separates rows whose declared key repeats. It "moves" if updating the row changes it.
   */
  tieBreaker?: "stays" | "moves";
  /** Set by a config on a column of numbers that stand for times. */
  clock?: Clock;
  /** A sentence for users, when the column is not sorted, compared or indexed as its definition suggests. */
  note?: string;
  /** Set on a column that a path leads to. The table does not list it. */
  path?: {
    /** The table's own column that the path starts from. */
    root: Column;
    /** The SQL for its value in a row of the table. */
    expression: unknown;
    /** Set if the path follows a foreign key: a way to write it as a join instead. */
    joiner?: unknown;
  };
  /** Set if it is a member or an element inside JSON, and so may hold any kind of value. */
  member?: true;
  /** Facts that only the column's own dialect reads. */
  traits: unknown;
}

/** A way to store a time as a number: the ticks since an epoch. */
export interface Clock {
  /** The time of tick zero, in seconds since 1970. */
  epoch: number;
  ticksPerDay: number;
}

/** One column of an order or of an index. */
export interface Term {
  column: Column;
  descending: boolean;
  nullsFirst: boolean;
  /**
   * Set when the index holds `column IS NULL` before the column, which moves NULLs where an index has no NULLS FIRST.
   */
  nullFlag?: true;
}

export interface Index {
  /** Null for the pseudo-index that stands for the table's own storage order. */
  name: string | null;
  /** Column names and expressions, as declared. */
  columns: string[];
  unique: boolean;
  partial: boolean;
  /** Set if its name or definition could give a hidden column away. */
  revealsHidden?: true;
  /** Set if the database can read it backwards only from its very end, and so passes every row on the way to a place. */
  scansBackwards?: true;
  /**
   * The order that a seek can follow. It ends before the first expression, or column in another collation than its own.
   */
  terms: Term[];
}

/** A full-text index, such as an FTS5 table or a tsvector column. */
export interface FullText {
  /** The names that a config may choose it by. */
  names: string[];
  /** False if nothing in the catalog ties it to this table, so that only a config can choose it. */
  autoDetected: boolean;
  /** The columns whose words it holds; null if the catalog does not say. */
  covers: string[] | null;
  /** Whether a search can be limited to some of those columns. */
  perColumn: boolean;
  /** The table's columns that a search through it reads. */
  reads: Column[];
  traits: unknown;
}

export interface ForeignKey {
  columns: string[];
  table: TableName;
  referencedColumns: string[];
}

export interface TableEntry {
  name: TableName;
  kind: TableKind;
  /** Other tables whose content it shows: a partition's parents, or the table under a full-text one. */
  origins: TableName[];
}

export interface Table extends TableEntry {
  /** The schema it really is in, default or not. It is empty where the connection alone decides that. */
  schema: string;
  columns: Column[];
  /** What makes a row unique. Empty when nothing does, and the table is then paged by offset. */
  key: Column[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
  /** The full-text indexes that can serve it, with the best default first. */
  fullText: FullText[];
  /** Set when a config hides columns. They are in none of the lists above, and `indexes` here still include them. */
  hidden?: { columns: Column[]; indexes: Index[] };
  /**
   * Set on a view or foreign table that a config gives a key. Indexes may lie behind it, but the catalog does not show
   * them.
   */
  indexesUnknown?: true;
  /** The same table with another key, which earlier cursors may have been made for. Their walks keep that order. */
  alternate?: Table;
  /** The SQL that is read in place of the table, when its rows are a search's ranked results. */
  subquery?: unknown;
  /** Set if its rows are those of a SELECT. */
  query?: QueryText;
  /** Set when a view or query is read in its own order: the column that stands for that, and the table as it was. */
  ownOrder?: { position: Column; unordered: Table };
  /** Set if its rows, or their order, would otherwise be left to chance, as under a LIMIT with no ORDER BY. */
  mustRepeat?: true;
  /** Set if this description must not be cached. */
  isFleeting?: boolean;
  /** The SQL that follows the table in a FROM clause, when some paths are read by joins. */
  joins?: unknown;
  /** Changes when the table's definition does. */
  version: string;
  /** Facts that only the table's own dialect reads. */
  traits: unknown;
}

/** The SQL of a saved, typed or host app's query. */
export interface QueryText {
  /** The SELECT that is read in place of a table. It leaves out an ORDER BY that chooses no rows. */
  select: unknown;
  /** The same with its ORDER BY, if it has one at its top level. */
  ordered?: {
    select: unknown;
    leavesTies: boolean;
    /** Writes it with a LIMIT. It is set only if that cannot change the order of the rows. */
    first?(rows: number): unknown;
  };
  /** Whether it has an ORDER BY at any depth. */
  hasOrder?: boolean;
  /** Differs if the text or any bound value does. */
  identity: string;
  /** Set if a caller typed it: the parameter to blame for its errors. */
  typed?: Input;
}

/** Whether a table's rows are computed by a SELECT, so that nothing is known of how they are stored. */
export function isComputed({ kind }: Pick<Table, "kind">): boolean {
  return kind === "view" || kind === "query";
}

/** Returns an index's columns if they can be the key: it is unique, they are never NULL, and a seek can follow it. */
export function uniqueKeyOf(index: Index): Column[] | null {
  const columns = index.terms.slice(0, index.columns.length).map((term) => term.column);
  const whole = index.unique && columns.length === index.columns.length;
  return whole && columns.every((column) => !column.nullable) ? columns : null;
}

/** Returns the key's columns that a caller can see, which a physical row id is not among. */
export function visibleKey({ key }: Table): Column[] {
  return key.filter(({ physical }) => !physical);
}

/** Whether an index can seek by this column alone. */
export function leadsIndex(table: Table, column: Column): boolean {
  return table.indexes.some(({ terms }) => terms[0]?.column === column);
}

/** Whether an index holds each of this column's values to one row. */
export function isUnique({ indexes, key }: Table, column: Column): boolean {
  return (
    !key.some(({ tieBreaker }) => tieBreaker) &&
    indexes.some(
      ({ unique, partial, columns, terms }) =>
        unique && !partial && columns.length === 1 && terms[0]?.column === column,
    )
  );
}

/** Makes a column that no table has, such as a search rank. Its traits come from its dialect. */
export function computedColumn(name: string, traits: unknown = null): Column {
  return {
    name: `rowseek.${name}`,
    type: "search",
    nullable: false,
    sortable: true,
    physical: true,
    traits,
  };
}
