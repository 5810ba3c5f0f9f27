/** What the store can hold, and under which names. */

export { ROWID_NAMES } from "@/lib/db/sqlite/catalog/traits";

export type Stored = string | number | bigint | Uint8Array | null;

export type StoredType =
  "integer" | "real" | "boolean" | "date" | "datetime" | "json" | "text" | "blob" | "mixed";

export interface StoredColumn {
  name: string;
  type: StoredType;
}

export function isReserved(table: string): boolean {
  return /^(sqlite_|_rowseek_)/i.test(table);
}

/** Lowers ASCII letters, since SQLite takes names that differ only in their case for the same. */
export function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
