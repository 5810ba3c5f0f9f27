import { randomUUID } from "node:crypto";
import { fixedVariables, Statements } from "@/lib/db/mysql/connection/statements";
import { SERVER_QUERY, toServer } from "@/lib/db/mysql/catalog/server";
import { AWKWARD, connectTo, isMariaDb, queryAt, startMysql } from "../../mysql-server";
import type { Fixture } from "../fixture";
import { serverUrlOf } from "../servers";
import { adapt, runStandard, splitStatements } from "./standard-sql";
import * as values from "./values";

/** The shared tests write standard SQL, in their saved and typed queries too. */
const STANDARD = "ANSI_QUOTES,PIPES_AS_CONCAT,NO_BACKSLASH_ESCAPES";
const EXACT_COLLATION = isMariaDb ? "utf8mb4_nopad_bin" : "utf8mb4_0900_bin";

const series = (count) =>
  isMariaDb
    ? `(SELECT CAST(seq AS signed) AS n FROM seq_1_to_${count}) AS s`
    : `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${count}) SELECT n FROM s) AS s`;

/** The other sessions of the test's own database. Other tests share the server. */
const sessions = (db, condition = "1 = 1") =>
  db.column(
    `SELECT id FROM information_schema.processlist WHERE db = database() AND id <> connection_id() AND ${condition}`,
  );
const EXPORTING = "info REGEXP ' AS (`json`|[a-z]+_0)'";
const countBusy = async (db) => (await sessions(db, "state = 'User sleep'")).length;
async function cut(db, condition) {
  for (const id of await sessions(db, condition))
    await db.connection.query(`KILL ${id}`).catch(() => {});
}

/** Counts the rows and index entries that this connection has read from tables, and from its own temporary ones. */
async function handlerReads(connection) {
  const rows = await connection.query("SHOW SESSION STATUS LIKE 'Handler_read%'");
  return rows.reduce((sum, { Value }) => sum + Number(Value), 0);
}

export const mysql = {
  name: "MySQL",
  ...values,

  startServer: () =>
    startMysql({
      settings: [
        ...AWKWARD,
        "innodb-autoinc-lock-mode=0",
        "innodb-strict-mode=0",
        `sql-mode=${STANDARD},ONLY_FULL_GROUP_BY,NO_ZERO_DATE`,
      ],
    }),
  async create() {
    const name = `test_${randomUUID().replaceAll("-", "")}`;
    const server = await serverUrlOf(mysql);
    await queryAt(server, `CREATE DATABASE ${name} COLLATE ${EXACT_COLLATION}`);
    const url = `${server}/${name}`;
    const connection = await connectTo(url);
    await connection.query(
      `SET sql_mode = '${STANDARD},STRICT_ALL_TABLES', foreign_key_checks = 0, div_precision_increment = 12`,
    );
    const db = {
      url,
      connection,
      async exec(script) {
        for (const statement of splitStatements(script)) await runStandard(connection, statement);
      },
      query: async (sql) => [...(await connection.query(adapt(sql)))],
      column: async (sql) =>
        (await connection.query({ sql: adapt(sql), rowsAsArray: true })).map(([value]) => value),
      async drop() {
        await cut(db);
        await connection.query(`DROP DATABASE ${name}`).finally(() => connection.end());
      },
    };
    return db;
  },
  async prismaClient(url, { readsModels, connections = 4 } = {}) {
    const { PrismaMariaDb } = await import("@prisma/adapter-mariadb");
    const { PrismaClient } = await import("@/prisma/generated/mysql/client");
    // Prisma's models take every time for UTC. Rowseek must not, so the server's zone stays otherwise.
    const options = `allowPublicKeyRetrieval=true&connectionLimit=${connections}${readsModels ? "&timezone=Z" : ""}`;
    return new PrismaClient({ adapter: new PrismaMariaDb(`${url}?${options}`) });
  },
  sampleTarget: (db) => db.url,

  types: {
    bytes: "longblob",
    json: "json",
    instant: "timestamp(6)",
    bigKey: "bigint",
    serial: "integer AUTO_INCREMENT",
  },
  series,
  bigSeries: series,
  bytes: (hex) => `x'${hex}'`,
  repeat: (text, times) => `repeat('${text}', ${times})`,
  jsonMember(column, steps) {
    const json = `json_extract(${column}, '$${steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("")}')`;
    const text = `CONVERT(json_unquote(${json}) USING utf8mb4) COLLATE utf8mb4_bin`;
    const number = `IF(json_type(${json}) IN ('INTEGER', 'DOUBLE', 'DECIMAL'), CAST(${text} AS decimal(30, 6)), NULL)`;
    const string = `IF(json_type(${json}) = 'STRING', ${text}, NULL)`;
    // One sort key: numbers, then strings, then the rest.
    const value = `CAST(coalesce(concat('1', ${number} + 5000000000000000000000), concat('2', ${string}), concat('3', nullif(${text}, 'null'))) AS binary)`;
    return { value, number, string };
  },
  timestamp: (text) => `CAST(${text} AS datetime(6))`,
  fromUnixTime: (seconds) => `TIMESTAMP '1970-01-01 00:00:00' + INTERVAL (${seconds}) SECOND`,
  bigTableOptions: () => "STATS_AUTO_RECALC = 0",
  compositeTable: ({ name, columns, key, indexed }) =>
    `CREATE TABLE ${name} (${columns}, PRIMARY KEY (${key}))
     ${indexed ? `; CREATE INDEX ${name}_${indexed} ON ${name} (${indexed})` : ""}`,
  commentOn: (table, comment) => `ALTER TABLE ${table} COMMENT '${comment}'`,
  fullTextIndex: (table, columns) =>
    `ALTER TABLE ${table} CONVERT TO CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci;
     CREATE FULLTEXT INDEX ${table}_fts ON ${table} (${columns}); ANALYZE ${table}`,
  rankedMatches: (table, columns, word) => {
    const match = `MATCH (${columns}) AGAINST ('+${word}' IN BOOLEAN MODE)`;
    return `SELECT id FROM ${table} WHERE ${match} ORDER BY ${match} DESC, id`;
  },
  endlessQuery: "SELECT id FROM quick WHERE sleep(3600 + id) = 0",
  lockTable: (table) => `LOCK TABLES ${table} WRITE`,
  allowWritesDuringReads: "",

  isBusy: async (db) => (await countBusy(db)) > 0,
  countBusy,
  isExportWaiting: async (db) =>
    (await sessions(db, `${EXPORTING} AND state REGEXP 'to (net|client)'`)).length > 0,
  cutConnections: (db) => cut(db),
  cutExport: (db) => cut(db, EXPORTING),
  async workOf({ connection }, { statement, options }) {
    if (mysql.catalogStatement.test(statement.sql)) return 0;
    const [[row], idle] = [await connection.query(SERVER_QUERY), await handlerReads(connection)];
    const before = await handlerReads(connection);
    const server = toServer(row);
    await new Statements(server, options, fixedVariables(server)).run(
      (text) => connection.query(text),
      statement,
    );
    // Asking for the counters moves them too.
    return (await handlerReads(connection)) - before - (before - idle);
  },

  catalogStatement: /information_schema|^SHOW |^DESCRIBE /,
  nulls: "first",
  widestTable: { columns: 180, type: "text" },
  rowAddress: null,
  indexesPlaceNulls: false,
  ...(!isMariaDb && { scansBackwards: true, lacks: ["VALUES", "RETURNING", "endless recursion"] }),
  followWarning: /may commit a lower id/,
  hasLiveStatistics: true,
  probeCost: 2,
  dropsSubqueryOrder: true,
  mostWork: ({ seek }) => ({ wideFilter: 20_000 + seek, keyless: seek }),
} satisfies Fixture;
