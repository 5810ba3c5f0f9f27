import Database from "better-sqlite3";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { connectTo, startMysql } from "../support/mysql-server";
import { queryAt, startPostgres } from "../support/postgres-server";

export const SIZES = { small: 1_000_000, large: 10_000_000, narrow: 5_000_000 };
/** The tables that the costs of a row and of a request are measured on. */
export const WIDTHS = { large: "8 columns", narrow: "5 columns" };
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
  MariaDB: {
    time: "timestamp(6)",
    series: (rows) => `(SELECT seq AS n FROM seq_1_to_${rows}) AS s`,
    at: "from_unixtime(1500000000 + n DIV 3) + INTERVAL n DIV 2 * 7919 % 1000000 MICROSECOND",
  },
};

/** `status` is a tenth NULL, and each `kind` is a million ties. A row is about 190 bytes of JSON. */
function wellIndexed({ time, series, at }) {
  const indexes = [
    "at, id",
    "status, id",
    "kind, id",
    "status, at DESC, id DESC",
    "owner_id, at, id",
  ];
  return [
    `CREATE TABLE owners (id integer PRIMARY KEY); INSERT INTO owners SELECT n - 1 FROM ${series(OWNERS)}`,
    `CREATE TABLE narrow (id integer PRIMARY KEY, at ${time} NOT NULL, kind integer NOT NULL, amount float NOT NULL, name text NOT NULL)`,
    `INSERT INTO narrow SELECT n, ${at}, n % 10, n * 7919 % 100000 / 100.0, 'Item ' || (n * 7919 % 10007) FROM ${series(SIZES.narrow)}`,
    "CREATE INDEX narrow_at ON narrow (at, id)",
    ...Object.entries({ small: SIZES.small, large: SIZES.large }).flatMap(([table, rows]) => [
      `CREATE TABLE ${table} (id integer PRIMARY KEY, owner_id integer NOT NULL REFERENCES owners, at ${time} NOT NULL,
        status integer, kind integer NOT NULL, amount float NOT NULL, title text NOT NULL, url text)`,
      `INSERT INTO ${table} SELECT n, n * 37 % ${OWNERS}, ${at}, nullif(n * 7 % 10, 0) * 50, n % ${rows / 1e6}, n * 7919 % 100000 / 100.0,
        'Quarterly report ' || (n * 2654435761 % 1000003), CASE WHEN n % 7 > 0 THEN 'https://files.example/reports/' || n END FROM ${series(rows)}`,
      ...indexes.map((columns, i) => `CREATE INDEX ${table}_${i} ON ${table} (${columns})`),
    ]),
  ];
}

/** A primary key and two one-column indexes. Only rows 70 and 9,000,001 hold the word "zebra". */
function barelyIndexed({ time, series, at }) {
  return [
    `CREATE TABLE customers (id integer PRIMARY KEY, name text NOT NULL);
     INSERT INTO customers SELECT n, 'Customer ' || (n * 7919 % 100003) FROM ${series(100_000)}`,
    `CREATE TABLE orders (id integer PRIMARY KEY, customer_id integer NOT NULL REFERENCES customers,
      placed ${time} NOT NULL, status integer, amount float NOT NULL, note text NOT NULL)`,
    `INSERT INTO orders SELECT n, n * 7919 % 100000 + 1, ${at}, nullif(n * 7 % 10, 0), n * 2654435761 % 1000003 / 100.0,
      CASE WHEN n IN (70, 9000001) THEN 'Leave it with the zebra' ELSE 'Leave it at door ' || (n * 104729 % 1000003) END
      FROM ${series(SIZES.large)}`,
    "CREATE INDEX orders_placed ON orders (placed); CREATE INDEX orders_customer ON orders (customer_id)",
    "CREATE VIEW order_details AS SELECT o.*, c.name FROM orders AS o JOIN customers AS c ON c.id = o.customer_id",
  ];
}

/** Each set of tables is made when a part first needs it. `table` is one of them. */
export const INDEXED = { file: "bench.sqlite", table: "large", statementsFor: wellIndexed };
export const UNINDEXED = { file: "orders.sqlite", table: "orders", statementsFor: barelyIndexed };

export async function openSqlite(folder, { file, statementsFor }) {
  const url = path.join(folder, file);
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

export async function openPostgres(folder, { table, statementsFor }) {
  const kept = path.join(folder, "postgres");
  mkdirSync(kept, { recursive: true });
  const cluster = await startPostgres({
    kept,
    settings: ["shared_buffers=2GB", "maintenance_work_mem=512MB", "max_wal_size=8GB"],
  });
  const url = `${cluster.url}/postgres`;
  const [{ made, version }] = await queryAt(
    url,
    `SELECT to_regclass('${table}') AS made, current_setting('server_version') AS version`,
  );
  if (!made) {
    await queryAt(url, statementsFor(DIALECTS.PostgreSQL).join(";"));
    await queryAt(url, "VACUUM ANALYZE");
    await queryAt(url, "CHECKPOINT");
  }
  return { name: "PostgreSQL", version, url, stop: cluster.stop };
}

export async function openMariaDb(folder, { table, statementsFor }) {
  const kept = path.join(folder, "mariadb");
  mkdirSync(kept, { recursive: true });
  const server = await startMysql({
    kept,
    settings: ["innodb-buffer-pool-size=4G", "innodb-log-file-size=1G"],
  });
  const connection = await connectTo(server.url);
  await connection.query(
    "CREATE DATABASE IF NOT EXISTS bench; USE bench; SET sql_mode = 'PIPES_AS_CONCAT'",
  );
  const [{ version }] = await connection.query("SELECT version() AS version");
  if ((await connection.query(`SHOW TABLES LIKE '${table}'`)).length === 0)
    // There FLOAT has four bytes, and a column's own REFERENCES would add an index that the others lack.
    for (const statement of statementsFor(DIALECTS.MariaDB))
      await connection.query(
        statement.replace(" float ", " double ").replace(/ REFERENCES \w+/, ""),
      );
  await connection.end();
  return { name: "MariaDB", version, url: `${server.url}/bench`, stop: server.stop };
}
