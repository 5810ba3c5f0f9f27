/** What this dialect records about a column or a table, in their `traits`. */
import { columnRef as plainRef, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Column, Table } from "@/lib/schema/table";

/** Each means the row id, unless a column has that name. */
export const ROWID_NAMES = ["rowid", "_rowid_", "oid"];

export interface ColumnTraits {
  /** What SQLite converts a value towards, in storing it and in comparing with it. */
  affinity: "text" | "numeric" | "none";
  collation: string;
  /** The column's own collation, if this SQLite lacks it. `collation` is then BINARY. */
  missingCollation?: string;
  /** Set on a query's column, whose collation is not known and so may not be BINARY after all. */
  mayCollate?: boolean;
  /** Whether it may hold a blob. A typed column of a STRICT table may not. */
  takesBlobs?: boolean;
  /** Whether it is the table's INTEGER PRIMARY KEY, which can hold nothing but integers. */
  isRowid?: boolean;
  /** Whether the file stores its text as UTF-8. */
  utf8: boolean;
}

export interface TableTraits {
  /** Whether one of its indexes is in a collation that this SQLite lacks. */
  hasUnreadableIndex: boolean;
}

export function tableTraitsOf(table: Table): TableTraits {
  return table.traits as TableTraits;
}

export const NUMBER_TRAITS: ColumnTraits = { affinity: "numeric", collation: "BINARY", utf8: true };

export function traitsOf(column: Column): ColumnTraits {
  return column.traits as ColumnTraits;
}

/**
 * Names the column in a statement. A collation that this SQLite lacks is overridden, since any comparison would fail on
 * it. A path's is restated, since a subquery does not pass it on.
 */
export function columnRef(column: Column): Sql {
  const { collation, missingCollation } = traitsOf(column);
  return missingCollation || column.path
    ? sql`${plainRef(column)} COLLATE ${raw(collation)}`
    : plainRef(column);
}

/** Works out a declared type's affinity by SQLite's own rules, with INTEGER and REAL counted as numeric. */
export function affinityOf(type: string, strict: boolean): ColumnTraits["affinity"] {
  if (/INT/i.test(type)) return "numeric";
  if (/CHAR|CLOB|TEXT/i.test(type)) return "text";
  return /BLOB|^$/i.test(type) || (strict && /^ANY$/i.test(type)) ? "none" : "numeric";
}

export function holdsText(type: string, affinity: ColumnTraits["affinity"]): boolean {
  return affinity === "text" || /STRING|^(ANY)?$/i.test(type);
}
