/** An imported table's FTS5 index. The table never changes, so no trigger is needed to keep the two in step. */
import BetterSqlite from "better-sqlite3";
import { isDeepStrictEqual } from "node:util";
import { quoteName } from "@/lib/schema/names";
import { digestOf } from "@/lib/shared/digest";
import { columnsOf, rowidOf } from "./build-index";

const ROWS_PER_STEP = 100_000;

/**
 * Names a table's full-text index by a digest. FTS5 adds suffixes to the name for its own tables, which must not
 * collide with another's.
 */
function indexName(table: string): string {
  return `_rowseek_search_${digestOf(table.toLowerCase())}`;
}

export function searchedColumns(connection: BetterSqlite.Database, table: string): string[] {
  return columnsOf(connection, indexName(table));
}

export function dropFullText(connection: BetterSqlite.Database, table: string): void {
  connection.exec(`DROP TABLE IF EXISTS ${indexName(table)}`);
}

/** Builds it inside the caller's transaction, unless it is there over these very columns. */
export function buildFullText(
  connection: BetterSqlite.Database,
  table: string,
  columns: string[],
  onProgress: (done: number) => void,
): void {
  if (isDeepStrictEqual(searchedColumns(connection, table), columns)) return;
  dropFullText(connection, table);
  const [name, content, listed, rowid] = [
    indexName(table),
    quoteName(table),
    columns.map(quoteName),
    rowidOf(connection, table),
  ];
  connection.exec(
    `CREATE VIRTUAL TABLE ${name} USING fts5(${listed}, content=${content}, content_rowid=${rowid}, tokenize='unicode61 remove_diacritics 2')`,
  );
  const last = Number(connection.prepare(`SELECT max(${rowid}) FROM ${content}`).pluck().get());
  const fill = connection.prepare(
    `INSERT INTO ${name} (rowid, ${listed}) SELECT ${rowid}, ${listed} FROM ${content} WHERE ${rowid} > ? AND ${rowid} <= ?`,
  );
  for (let done = 0; done < last; done += ROWS_PER_STEP) {
    onProgress(done / last);
    fill.run(done, done + ROWS_PER_STEP);
  }
}
