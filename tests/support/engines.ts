import BetterSqlite from "better-sqlite3";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { queryAt } from "./postgres-server";

/** An empty database, with a connection of the test's own for writing and for asking the right answer. */
export const sqlite = {
  name: "SQLite",
  async create() {
    const folder = mkdtempSync(path.join(tmpdir(), "rowseek-test-"));
    const url = path.join(folder, "test.sqlite");
    const connection = new BetterSqlite(url);
    connection.pragma("synchronous = OFF");
    return {
      url,
      connection,
      exec: async (sql) => void connection.exec(sql),
      query: async (sql) => connection.prepare(sql).all(),
      async drop() {
        connection.close();
        rmSync(folder, { recursive: true, force: true });
      },
    };
  },
  /** A FROM item with the numbers 1 to `count` in a column `n`. */
  series: (count) =>
    `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${count}) SELECT n FROM s) AS s`,
};

export const postgres = {
  name: "PostgreSQL",
  async create() {
    const name = `test_${randomUUID().replaceAll("-", "")}`;
    await administer(`CREATE DATABASE ${name}`);
    const url = `${process.env.ROWSEEK_TEST_POSTGRES}/${name}`;
    const connection = new pg.Client(url);
    await connection.connect();
    return {
      url,
      connection,
      exec: async (sql) => void (await connection.query(sql)),
      query: async (sql) => (await connection.query(sql)).rows,
      async drop() {
        await connection.end();
        await administer(`DROP DATABASE ${name} WITH (FORCE)`);
      },
    };
  },
  series: (count) => `generate_series(1, ${count}) AS s(n)`,
};

export const engines = [sqlite, postgres];

const administer = (sql) => queryAt(`${process.env.ROWSEEK_TEST_POSTGRES}/postgres`, sql);
