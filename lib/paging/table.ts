import type { TableName } from "../names";

export type TableKind = "table" | "view" | "materialized_view" | "foreign_table" | "virtual_table";

export interface Column {
  name: string;
  /** As the database spells it. */
  type: string;
  nullable: boolean;
  sortable: boolean;
  /** Part of the row's physical id (rowid, ctid): ordered by, never shown. */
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
  /** The order that a seek can follow. Stops at the first expression or foreign collation. */
  terms: Term[];
}

export interface ForeignKey {
  columns: string[];
  table: TableName;
  referencedColumns: string[];
}

export interface TableEntry {
  name: TableName;
  kind: TableKind;
}

export interface Table extends TableEntry {
  /** The schema it really is in, default or not. */
  schema: string;
  columns: Column[];
  /** What makes a row unique. Empty when nothing does, and the table is then paged by offset. */
  key: Column[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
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
