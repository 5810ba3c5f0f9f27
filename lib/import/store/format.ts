/**
 * Migrates the store. Its format version is the number of migrations applied, and is kept in SQLite's `user_version`.
 */
import type BetterSqlite from "better-sqlite3";
import { readMigrations } from "@/lib/db/prisma/migrations";
import { Failure } from "@/lib/shared/failure";

/** "RSEK", in the file's header. */
const APPLICATION_ID = 0x5253454b;

/** Brings a store, or an empty file, up to date. Each run is one transaction. */
export function migrate(
  connection: BetterSqlite.Database,
  migrations = readMigrations("store"),
): void {
  const number = (name: string): number => Number(connection.pragma(name, { simple: true }));
  const version = (): number => {
    const isEmpty = !connection.prepare("SELECT 1 FROM sqlite_schema").get();
    if (!isEmpty && number("application_id") !== APPLICATION_ID)
      throw new Failure(
        "invalid",
        `${connection.name} is not a Rowseek store. Choose another --data-dir.`,
      );
    const found = number("user_version");
    if (found > migrations.length) {
      const formats = `format ${found}, and this one reads up to ${migrations.length}`;
      throw new Failure(
        "invalid",
        `${connection.name} was written by a newer Rowseek: it has ${formats}.`,
      );
    }
    return found;
  };
  if (version() === migrations.length) return;
  // With a write-ahead log, browsing goes on through an import or the building of an index.
  connection.exec("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL");
  connection
    .transaction(() => {
      for (const migration of migrations.slice(version())) connection.exec(migration);
      connection.exec(
        `PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`,
      );
    })
    .immediate();
}
