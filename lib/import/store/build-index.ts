import type BetterSqlite from "better-sqlite3";
import { ROWID_NAMES } from "@/lib/db/sqlite/catalog/traits";
import { nameIndex, type IndexItem } from "@/lib/db/sqlite/features/index-advice";
import { quoteName } from "@/lib/schema/names";

export interface IndexJob {
  table: string;
  items: IndexItem[];
}

/** About how fast SQLite sorts and writes one column of an index, on one core. */
const VALUES_PER_MS = 700;

/** Builds an index inside the caller's transaction, unless it is there. `onStart` hears how long that may take. */
export function buildIndex(
  connection: BetterSqlite.Database,
  { table, items }: IndexJob,
  onStart: (expectedMs: number) => void,
): void {
  const { name, statement } = nameIndex(table, items);
  if (connection.prepare("SELECT 1 FROM sqlite_schema WHERE name = ?").get(name)) return;
  // An imported table has no gaps in its row ids, so the last one is its number of rows.
  const lastRowid = `SELECT max(${rowidOf(connection, table)}) FROM ${quoteName(table)}`;
  const rows = Number(connection.prepare(lastRowid).pluck().get());
  onStart((rows * items.length) / VALUES_PER_MS);
  connection.exec(statement);
}

/**
 * Estimates how far a build has got, from 0 to 0.99, since SQLite's driver reports no progress. It reaches 0.8 at
 * the expected time, and slows down after that, so a build that takes longer still seems to move.
 */
export function estimateProgress(elapsedMs: number, expectedMs: number): number {
  const times = elapsedMs / Math.max(expectedMs, 1);
  const progress = times < 1 ? 0.8 * times : 1 - 0.2 / times;
  return Math.min(Math.round(100 * progress) / 100, 0.99);
}

export function columnsOf(connection: BetterSqlite.Database, table: string): string[] {
  return connection.prepare("SELECT name FROM pragma_table_info(?)").pluck().all(table) as string[];
}

export function rowidOf(connection: BetterSqlite.Database, table: string): string {
  const taken = columnsOf(connection, table).map((name) => name.toLowerCase());
  return ROWID_NAMES.find((name) => !taken.includes(name))!;
}
