import BetterSqlite from "better-sqlite3";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { childrenOf } from "../../processes";
import type { Fixture } from "../fixture";
import * as values from "./values";

const series = (count) =>
  `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${count}) SELECT n FROM s) AS s`;

/** Runs a probe that must not wait for locks. Later tests share the connection, and their writes must wait again. */
function withoutWaiting(connection, probe) {
  const timeout = connection.pragma("busy_timeout", { simple: true });
  connection.pragma("busy_timeout = 0");
  try {
    return probe();
  } finally {
    connection.pragma(`busy_timeout = ${timeout}`);
  }
}

export const sqlite = {
  name: "SQLite",
  ...values,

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
      column: async (sql) => connection.prepare(sql).pluck().all(),
      async drop() {
        connection.close();
        rmSync(folder, { recursive: true, force: true });
      },
    };
  },
  openShared: async (url) => (await import("./shared-processes")).openShared(url),
  async prismaClient(url) {
    const { PrismaBetterSqlite3 } = await import("@prisma/adapter-better-sqlite3");
    const { PrismaClient } = await import("@/prisma/generated/sqlite/client");
    return new PrismaClient({ adapter: new PrismaBetterSqlite3({ url }) });
  },
  // The command writes only a file that does not exist yet.
  sampleTarget: (db) => `${db.url}.sample`,

  types: { bytes: "blob", json: "json", instant: "datetime", bigKey: "integer", serial: "integer" },
  series,
  bigSeries: series,
  bytes: (hex) => `x'${hex}'`,
  repeat: (text, times) => `replace(hex(zeroblob(${times})), '00', '${text}')`,
  jsonMember(column, steps) {
    const path = `'$${steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("")}'`;
    const value = `json_extract(${column}, ${path})`;
    const as = (types) => `CASE WHEN json_type(${column}, ${path}) IN (${types}) THEN ${value} END`;
    return { value, number: as("'integer', 'real'"), string: as("'text'") };
  },
  timestamp: (text) => `CAST(${text} AS text)`,
  fromUnixTime: (seconds) => `datetime(${seconds}, 'unixepoch')`,
  // Only a table without a rowid is stored in the order of its text key.
  bigTableOptions: ({ textKey } = {}) => (textKey ? "WITHOUT ROWID" : ""),
  compositeTable: ({ name, columns, key, indexed }) =>
    `CREATE TABLE ${name} (${columns}, PRIMARY KEY (${key})) WITHOUT ROWID
     ${indexed ? `; CREATE INDEX ${name}_${indexed} ON ${name} (${indexed})` : ""}`,
  fullTextIndex: (table, columns) =>
    `CREATE VIRTUAL TABLE ${table}_fts USING fts5(${columns.join(", ")}, content='${table}', content_rowid='id');
     INSERT INTO ${table}_fts (${table}_fts) VALUES ('rebuild')`,
  rankedMatches: (table, _columns, word) =>
    `SELECT rowid AS id FROM ${table}_fts WHERE ${table}_fts MATCH '${word}' ORDER BY rank, rowid`,
  endlessQuery:
    "WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s) SELECT quick.id FROM quick CROSS JOIN s WHERE n < 0",
  lockTable: () => "BEGIN EXCLUSIVE",
  allowWritesDuringReads: "PRAGMA journal_mode = WAL",

  // A reader's lock gives it away.
  isBusy: async (db) =>
    withoutWaiting(db.connection, () => {
      try {
        db.connection.exec("BEGIN EXCLUSIVE; COMMIT");
        return false;
      } catch {
        return true;
      }
    }),
  // A write that an open reader has not seen cannot leave the log.
  isExportWaiting: async (db) =>
    withoutWaiting(db.connection, () => {
      const version = db.connection.pragma("user_version", { simple: true });
      db.connection.pragma(`user_version = ${version + 1}`);
      return db.connection.pragma("wal_checkpoint(TRUNCATE)")[0].busy === 1;
    }),
  async cutConnections(db) {
    for (const process of db.served.database.runner.pool.processes) process.kill();
  },
  async cutExport(_db, serverPid) {
    for (const pid of childrenOf(serverPid)) process.kill(pid, "SIGKILL");
  },
  async workOf(db, { statement }) {
    let seen = 0;
    db.connection.function("seen", { deterministic: false }, () => ++seen);
    // As the first test in each WHERE, this is called for every row or index entry that is visited.
    const watched = statement.sql.replace(
      /(AS t(?: NOT INDEXED| INDEXED BY "[^"]*")?\s+WHERE) /g,
      "$1 seen() AND ",
    );
    db.connection.prepare(watched).all(statement.values);
    return seen;
  },

  catalogStatement: /sqlite_schema|pragma_table_list/,
  nulls: "first",
  widestTable: { columns: 2000, type: "text COLLATE NOCASE" },
  rowAddress: { columns: ["rowid"], endsIndexes: true },
  // Rowseek first looks 20,000 entries into the filter's index, to see whether the filter is narrow.
  mostWork: ({ seek }) => ({ wideFilter: 20_000 + seek, keyless: seek }),
} satisfies Fixture;
