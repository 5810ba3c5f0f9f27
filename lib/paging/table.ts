import type { TableName } from "../names";

export type TableKind = "table" | "view" | "materialized_view" | "foreign_table" | "virtual_table";

export interface Column {
  name: string;
  /** As the database spells it. */
  type: string;
  nullable: boolean;
  sortable: boolean;
  /** Whether a search looks in it. */
  holdsText?: boolean;
  /** Ordered by, never shown: part of the row's physical id (rowid, ctid), or its rank in a search. */
  physical?: true;
  /** What the dialect that described this column needs to know of it. */
  traits: unknown;
}

/** One column of an order or of an index. */
export interface Term {
  column: Column;
  descending: boolean;
  nullsFirst: boolean;
  /** The index holds `column IS NULL` before the column, which is how SQLite moves NULLs. */
  nullFlag?: true;
}

export interface Index {
  /** Null for the order that the table itself is stored in. */
  name: string | null;
  /** Column names and expressions, as declared. */
  columns: string[];
  unique: boolean;
  partial: boolean;
  /** Set if its name or definition could give a hidden column away. */
  secret?: true;
  /** The order that a seek can follow. Stops at the first expression or foreign collation. */
  terms: Term[];
}

/** An FTS5 table, or a tsvector column or index. */
export interface FullText {
  /** What a config may call it. */
  names: string[];
  /** False if nothing in the catalog ties it to this table, so that only a config can choose it. */
  evident: boolean;
  /** The columns whose words it holds; null if the catalog does not say. */
  covers: string[] | null;
  /** Whether a search can be kept to some of them. */
  separable: boolean;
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
  /** The schema it really is in, default or not. */
  schema: string;
  columns: Column[];
  /** What makes a row unique. Empty when nothing does, and the table is then paged by offset. */
  key: Column[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
  /** The likeliest to be wanted comes first. */
  fullText: FullText[];
  /** The columns that a config hides, which are in none of the other lists, and the indexes as they really are. */
  hidden?: { columns: Column[]; indexes: Index[] };
  /** Set when it has a key, but its rows come through a view or from servers whose indexes cannot be seen. */
  opaque?: true;
  /** The subquery that stands in for it, when its rows are the results of a search. */
  derived?: unknown;
  /** Changes when the table's definition does. */
  version: string;
  /** What the dialect that described this table needs to know of it. */
  traits: unknown;
}

/** A unique index whose columns are never NULL, and which a seek can follow, can serve as the key. */
export function uniqueKeyOf(index: Index): Column[] | null {
  const columns = index.terms.slice(0, index.columns.length).map((term) => term.column);
  const whole = index.unique && columns.length === index.columns.length;
  return whole && columns.every((column) => !column.nullable) ? columns : null;
}

/** Whether an index can seek by this column alone. */
export function leadsIndex(table: Table, column: Column): boolean {
  return table.indexes.some(({ terms }) => terms[0]?.column === column);
}

/** A column that is worked out for ordering by, or that stands for several. Its traits are its dialect's. */
export function madeUpColumn(name: string, traits: unknown = null): Column {
  return {
    name: `rowseek.${name}`,
    type: "search",
    nullable: false,
    sortable: true,
    physical: true,
    traits,
  };
}
