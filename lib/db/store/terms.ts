/** What the store can hold, and under which names. */

export { ROWID_NAMES } from "../sqlite/traits";

export type Stored = string | number | bigint | null;

export type StoredType =
  "integer" | "real" | "boolean" | "date" | "datetime" | "json" | "text" | "mixed";

export function isReserved(table: string): boolean {
  return /^(sqlite_|_rowseek_)/i.test(table);
}

/** SQLite takes names that differ only in the case of ASCII letters for the same. */
export function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
