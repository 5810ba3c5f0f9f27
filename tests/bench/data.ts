import Database from "better-sqlite3";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { queryAt, startPostgres } from "../support/postgres-server";

export const SIZES = { small: 1_000_000, large: 10_000_000 };
export const OWNERS = 100;

const DIALECTS = {
  SQLite: {
    time: "text",
    series: (rows) =>
      `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${rows}) SELECT n FROM s)`,
    at: "strftime('%Y-%m-%dT%H:%M:%S', 1500000000 + n / 3, 'unixepoch') || printf('.%06dZ', n / 2 * 7919 % 1000000)",
  },
  PostgreSQL: {
    time: "timestamptz",
    series: (rows) => `generate_series(1::bigint, ${rows}) AS s(n)`,
    at: "to_timestamp(1500000000 + n / 3) + n / 2 * 7919 % 1000000 * interval '1 microsecond'",
  },
};

/** `status` is a tenth NULL, and each `kind` is a million ties. A row is about 190 bytes of JSON. */
function statementsFor({ time, series, at }) {
  const indexes = [
    "at, id",
    "status, id",
    "kind, id",
    "status, at DESC, id DESC",
    "owner_id, at, id",
  ];
  return [
    `CREATE TABLE owners (id integer PRIMARY KEY); INSERT INTO owners SELECT n - 1 FROM ${series(OWNERS)}`,
    ...Object.entries(SIZES).flatMap(([table, rows]) => [
      `CREATE TABLE ${table} (id integer PRIMARY KEY, owner_id integer NOT NULL REFERENCES owners, at ${time} NOT NULL,
        status integer, kind integer NOT NULL, amount float NOT NULL, title text NOT NULL, url text)`,
      `INSERT INTO ${table} SELECT n, n * 37 % ${OWNERS}, ${at}, nullif(n * 7 % 10, 0) * 50, n % ${rows / 1e6}, n * 7919 % 100000 / 100.0,
        'Quarterly report ' || (n * 2654435761 % 1000003), CASE WHEN n % 7 > 0 THEN 'https://files.example/reports/' || n END FROM ${series(rows)}`,
      ...indexes.map((columns, i) => `CREATE INDEX ${table}_${i} ON ${table} (${columns})`),
    ]),
  ];
}

export async function openSqlite(folder) {
  const url = path.join(folder, "bench.sqlite");
  if (!existsSync(url)) {
    rmSync(`${url}.part`, { force: true });
    const connection = new Database(`${url}.part`);
    connection.exec(
      "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000",
    );
    for (const statement of statementsFor(DIALECTS.SQLite)) connection.exec(statement);
    connection.close();
    renameSync(`${url}.part`, url);
  }
  const [version] = new Database().prepare("SELECT sqlite_version()").pluck().all();
  return { name: "SQLite", version, url, stop: async () => {} };
}

export async function openPostgres(folder) {
  const kept = path.join(folder, "postgres");
  mkdirSync(kept, { recursive: true });
  const cluster = await startPostgres({
    kept,
    settings: ["shared_buffers=2GB", "maintenance_work_mem=512MB", "max_wal_size=8GB"],
  });
  const url = `${cluster.url}/postgres`;
  const [{ made, version }] = await queryAt(
    url,
    "SELECT to_regclass('large') AS made, current_setting('server_version') AS version",
  );
  if (!made) {
    await queryAt(url, statementsFor(DIALECTS.PostgreSQL).join(";"));
    await queryAt(url, "VACUUM ANALYZE");
    await queryAt(url, "CHECKPOINT");
  }
  return { name: "PostgreSQL", version, url, stop: cluster.stop };
}
