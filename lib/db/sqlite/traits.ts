import type { Column } from "../../paging/table";

/** Each means the row id, unless a column has that name. */
export const ROWID_NAMES = ["rowid", "_rowid_", "oid"];

export interface ColumnTraits {
  /** What SQLite converts a value towards, in storing it and in comparing with it. */
  affinity: "text" | "numeric" | "none";
  collation: string;
  /** Whether the file stores its text as UTF-8. */
  utf8: boolean;
}

export const NUMBER_TRAITS: ColumnTraits = { affinity: "numeric", collation: "BINARY", utf8: true };

export function traitsOf(column: Column): ColumnTraits {
  return column.traits as ColumnTraits;
}

/** SQLite's rules, in its order, with INTEGER and REAL counted as numeric. */
export function affinityOf(type: string, strict: boolean): ColumnTraits["affinity"] {
  if (/INT/i.test(type)) return "numeric";
  if (/CHAR|CLOB|TEXT/i.test(type)) return "text";
  return /BLOB|^$/i.test(type) || (strict && /^ANY$/i.test(type)) ? "none" : "numeric";
}
