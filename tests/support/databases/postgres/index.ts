import { randomUUID } from "node:crypto";
import pg from "pg";
import { sql } from "@/lib/db/sql/fragments";
import { queryAt, startPostgres } from "../../postgres-server";
import type { Fixture } from "../fixture";
import { serverUrlOf } from "../servers";
import * as values from "./values";

/** ROWSEEK_TEST_POSTGRES runs the suite on a server of your own: a superuser's URL with no database. */
export async function postgresUrl() {
  return process.env.ROWSEEK_TEST_POSTGRES || serverUrlOf(postgres);
}

const administer = async (statement) => queryAt(`${await postgresUrl()}/postgres`, statement);

/** The other sessions of the test's own database. Other tests share the server. */
const SESSIONS = "pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
const EXPORTING = "query LIKE '%; COPY%'";
const countSessions = async (db, condition) =>
  (await db.query(`SELECT 1 FROM ${SESSIONS} AND ${condition}`)).length;
const countBusy = (db) => countSessions(db, "wait_event = 'PgSleep'");

const NO_AUTOVACUUM = "WITH (autovacuum_enabled = off)";
const vectorOf = (columns) => `to_tsvector('simple', ${columns.join(" || ' ' || ")})`;

export const postgres = {
  name: "PostgreSQL",
  ...values,

  startServer: () => startPostgres(),
  /** `options` follow CREATE DATABASE's name. */
  async create(options = "") {
    const name = `test_${randomUUID().replaceAll("-", "")}`;
    await administer(`CREATE DATABASE ${name} ${options}`);
    const url = `${await postgresUrl()}/${name}`;
    const connection = new pg.Client(url);
    await connection.connect();
    return {
      url,
      connection,
      exec: async (text) => void (await connection.query(text)),
      query: async (text) => (await connection.query(text)).rows,
      column: async (text) =>
        (await connection.query({ text, rowMode: "array" })).rows.map(([value]) => value),
      async drop() {
        await connection.end();
        await administer(`DROP DATABASE ${name} WITH (FORCE)`);
      },
    };
  },
  async prismaClient(url, { readsModels } = {}) {
    const { PrismaPg } = await import("@prisma/adapter-pg");
    const { PrismaClient } = await import("@/prisma/generated/postgres/client");
    // Prisma's models cannot read the test server's German dates. Rowseek has to, so they stay otherwise.
    const settings = readsModels ? { options: "-c datestyle=ISO" } : {};
    return new PrismaClient({ adapter: new PrismaPg({ connectionString: url, ...settings }) });
  },
  sampleTarget: (db) => db.url,

  types: {
    bytes: "bytea",
    json: "jsonb",
    instant: "timestamptz",
    bigKey: "bigint",
    serial: "serial",
  },
  series: (count) => `generate_series(1, ${count}) AS s(n)`,
  bigSeries: (count) => `generate_series(1::bigint, ${count}) AS s(n)`,
  bytes: (hex) => `'\\x${hex}'`,
  repeat: (text, times) => `repeat('${text}', ${times})`,
  jsonMember(column, steps) {
    const value = `nullif(CAST(${column} AS jsonb) #> '{${steps}}', 'null')`;
    const as = (type, cast) =>
      `CASE WHEN jsonb_typeof(${value}) = '${type}' THEN CAST(${value} #>> '{}' AS ${cast}) END`;
    return { value, number: as("number", "numeric"), string: as("string", "text") };
  },
  timestamp: (text) => `CAST(${text} AS timestamp)`,
  fromUnixTime: (seconds) => `to_timestamp(${seconds})`,
  // A table that is spread out has enough blocks for TABLESAMPLE to take only some.
  bigTableOptions: ({ spreadOut } = {}) =>
    spreadOut ? "WITH (fillfactor = 10, autovacuum_enabled = off)" : NO_AUTOVACUUM,
  compositeTable({ name, columns, key, partitions, indexed }) {
    const [method, bounds] = partitions.values
      ? ["LIST", partitions.values.map((value) => `FOR VALUES IN (${value})`)]
      : ["RANGE", [`FOR VALUES FROM (0) TO (${partitions.splitAt})`, "DEFAULT"]];
    return [
      `CREATE TABLE ${name} (${columns}, PRIMARY KEY (${key})) PARTITION BY ${method} (${key[0]})`,
      ...bounds.map(
        (bound, i) => `CREATE TABLE ${name}_${i} PARTITION OF ${name} ${bound} ${NO_AUTOVACUUM}`,
      ),
      ...(indexed ? [`CREATE INDEX ON ${name} (${indexed}, ${key})`] : []),
    ].join(";\n");
  },
  commentOn: (table, comment) => `COMMENT ON TABLE ${table} IS '${comment}'`,
  fullTextIndex: (table, columns) =>
    `CREATE INDEX ${table}_fts ON ${table} USING gin (${vectorOf(columns)})`,
  rankedMatches: (table, columns, word) =>
    `SELECT id FROM ${table}, ${vectorOf(columns)} v, plainto_tsquery('simple', '${word}') w
     WHERE v @@ w ORDER BY ts_rank(v, w) DESC, id`,
  endlessQuery: "SELECT 1 AS id FROM pg_sleep(3600)",
  lockTable: (table) => `BEGIN; LOCK ${table}`,
  allowWritesDuringReads: "",

  isBusy: async (db) => (await countBusy(db)) > 0,
  countBusy,
  isExportWaiting: async (db) =>
    (await countSessions(db, `${EXPORTING} AND wait_event = 'ClientWrite'`)) > 0,
  cutConnections: (db) => db.exec(`SELECT pg_terminate_backend(pid) FROM ${SESSIONS}`),
  cutExport: (db) => db.exec(`SELECT pg_terminate_backend(pid) FROM ${SESSIONS} AND ${EXPORTING}`),
  async workOf(db, { statement, options }) {
    if (statement.sql.includes("pg_class")) return 0;
    const [row] = await db.run(
      sql`EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) ${statement}`,
      options,
    );
    const { Plan: plan } = row["QUERY PLAN"][0];
    const examined = (node) =>
      (node["Relation Name"]
        ? (node["Actual Rows"] + (node["Rows Removed by Filter"] ?? 0)) * node["Actual Loops"]
        : 0) + (node.Plans ?? []).reduce((sum, child) => sum + examined(child), 0);
    // Entries skipped inside an index show only as blocks. Five ranges of a page need well under 60.
    return Math.max(examined(plan), plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]);
  },

  catalogStatement: /pg_class/,
  nulls: "last",
  widestTable: { columns: 1600, type: "text" },
  rowAddress: { columns: ["ctid", "tableoid"], endsIndexes: false },
  // The planner chooses between the two indexes by its statistics. A table with no key is read by blocks.
  mostWork: ({ rows, analyzed, seek }) => ({
    wideFilter: analyzed ? seek : rows / 2,
    keyless: 3000,
  }),
} satisfies Fixture;
