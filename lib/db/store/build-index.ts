import type BetterSqlite from "better-sqlite3";
import { quoteName } from "../../names";
import { nameIndex, type IndexItem } from "../sqlite/advice";
import { ROWID_NAMES } from "../sqlite/traits";

export interface IndexJob {
  table: string;
  items: IndexItem[];
}

/** Reading and sorting take about this much of the time. Writing the index, the rest, cannot be watched. */
const READING = 0.8;

/**
 * Builds an index inside the caller's transaction, unless it is there. The driver has no progress handler,
 * so the index is made with a WHERE clause that is always true and that reports the rows it passes. The
 * clause is then struck from the schema, which SQLite allows for a change that leaves the content alone.
 */
export function buildIndex(
  connection: BetterSqlite.Database,
  { table, items }: IndexJob,
  onProgress: (done: number) => void,
): void {
  const { name, statement } = nameIndex(table, items);
  if (connection.prepare("SELECT 1 FROM sqlite_schema WHERE name = ?").get(name)) return;
  const rowid = rowidOf(connection, table);
  const last = Number(
    connection
      .prepare(`SELECT max(${rowid}) FROM ${quoteName(table)}`)
      .pluck()
      .get(),
  );
  connection.function("rowseek_passed", { deterministic: true }, (row: number | bigint) => {
    onProgress((READING * Number(row)) / last);
    return 1;
  });
  connection.exec(`${statement} WHERE ${rowid} & 16383 OR rowseek_passed(${rowid})`);
  connection.unsafeMode(true).pragma("writable_schema = ON");
  try {
    connection.prepare("UPDATE sqlite_schema SET sql = ? WHERE name = ?").run(statement, name);
  } finally {
    connection.pragma("writable_schema = RESET");
    connection.unsafeMode(false);
  }
}

export function columnsOf(connection: BetterSqlite.Database, table: string): string[] {
  return connection.prepare("SELECT name FROM pragma_table_info(?)").pluck().all(table) as string[];
}

export function rowidOf(connection: BetterSqlite.Database, table: string): string {
  const taken = columnsOf(connection, table).map((name) => name.toLowerCase());
  return ROWID_NAMES.find((name) => !taken.includes(name))!;
}
