import Database from "better-sqlite3";
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { engines, postgres, sqlite } from "../support/engines";
import { queryAt, startPostgres } from "../support/postgres-server";
import { idsFrom, serve, upTo } from "../support/served";
import { isBusy, slowSchema } from "../support/slow";

const table = (engine) =>
  `CREATE TABLE t (id integer PRIMARY KEY, a text, b text); INSERT INTO t (id) SELECT n FROM ${engine.series(30)}`;
const ROWS = "/api/tables/t/rows?limit=10";
const statusOf = async (url) => (await fetch(url)).status;

async function expectAway(link, words) {
  const response = await fetch(link);
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "1"]);
  expect((await response.json()).detail).toMatch(words);
}

async function served(engine, sql = "") {
  const db = await engine.create();
  onTestFinished(() => db.drop());
  await db.exec(`${table(engine)}; ${sql}`);
  const server = await serve([db.url]);
  return { db, server, next: (await server.json(ROWS)).links.next };
}

test("PostgreSQL restarts in the middle of a walk", async () => {
  const cluster = await startPostgres();
  onTestFinished(() => cluster.stop());
  await queryAt(`${cluster.url}/postgres`, table(postgres));
  const server = await serve([`${cluster.url}/postgres`]);
  const { next } = (await server.json(ROWS)).links;
  await cluster.halt();
  await expectAway(next, /not answering/);
  await expectAway(`${server.url}/api/health`, /not answering/);
  await cluster.resume();
  expect(await idsFrom(next)).toEqual(upTo(30, 11));
  expect(JSON.stringify(await server.stop())).not.toContain("s3cret");
});

test("a connection is killed in the middle of a walk", async () => {
  const { db, next } = await served(postgres);
  await db.exec("BEGIN; LOCK t");
  const waiting = expectAway(next, /not answering/);
  const kill =
    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted AND relation = 't'::regclass AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
  await expect.poll(() => db.query(kill)).toHaveLength(1);
  await waiting;
  await db.exec("COMMIT");
  expect(await idsFrom(next)).toEqual(upTo(30, 11));
});

describe.each(engines)("$name", (engine) => {
  test("a locked table is a 503 until the lock goes", async () => {
    const { db, next } = await served(engine);
    await db.exec(engine === postgres ? "BEGIN; LOCK t" : "BEGIN EXCLUSIVE");
    await expectAway(next, /locked/);
    await db.exec("COMMIT");
    expect(await idsFrom(next)).toEqual(upTo(30, 11));
  });

  test("columns and tables come and go in the middle of a walk", async () => {
    const { db, server, next } = await served(engine);
    await db.exec(
      "ALTER TABLE t ADD COLUMN c integer; ALTER TABLE t DROP COLUMN a; CREATE TABLE fresh (id integer PRIMARY KEY)",
    );
    expect((await (await fetch(next)).json()).data[0]).toEqual({ id: 11, b: null, c: null });
    expect((await server.json("/api/tables")).data.map(({ name }) => name)).toEqual(["fresh", "t"]);
    expect(await statusOf(`${server.url}/api/tables/fresh/rows`)).toBe(200);
  });

  test("a walk alternates between two instances", async () => {
    const { db, server } = await served(engine);
    const urls = [server.url, (await serve([db.url])).url];
    const swap = async (link) => link.replace(urls[0], urls.reverse()[0]);
    expect(await idsFrom(`${server.url}/api/tables/t/rows?sort=-a&limit=4`, swap)).toEqual(
      upTo(30).reverse(),
    );
  });

  test("SIGTERM lets a request finish, and takes no new one", async () => {
    const { db, server } = await served(
      engine,
      `CREATE TABLE big AS SELECT n AS id, '${"x".repeat(200)}' AS a FROM ${engine.series(200_000)}`,
    );
    // An export that is not being read stays in flight.
    const download = await fetch(`${server.url}/api/tables/big/export?format=ndjson`);
    server.child.kill("SIGTERM");
    await expect.poll(() => statusOf(server.url).catch(() => "refused")).toBe("refused");
    expect(server.child.exitCode).toBe(null);
    expect((await download.text()).split("\n").length - 1).toBe(
      Number((await db.query("SELECT count(*) AS n FROM big"))[0].n),
    );
    expect((await server.exited).code).toBe(0);
  });
});

describe("SQLite", () => {
  test.each(["DELETE", "WAL"])(
    "another program writes in the middle of a walk, in %s mode",
    async (mode) => {
      const { db, server } = await served(sqlite, `PRAGMA journal_mode = ${mode}`);
      const write = async (link) => {
        await db.exec(
          "DELETE FROM t WHERE id IN (10, 25); INSERT OR IGNORE INTO t (id) VALUES (0), (31)",
        );
        return link;
      };
      expect(await idsFrom(server.url + ROWS, write)).toEqual(upTo(31).filter((id) => id !== 25));
    },
  );

  test.each(["DELETE", "WAL"])(
    "a file in %s mode opens in a read-only folder, and a later write shows",
    async (mode) => {
      const db = await sqlite.create();
      const folder = path.dirname(db.url);
      await db.exec(`PRAGMA journal_mode = ${mode}; ${table(sqlite)}`);
      db.connection.close();
      chmodSync(folder, 0o555);
      onTestFinished(() => {
        chmodSync(folder, 0o755);
        return db.drop();
      });
      // Root may write anywhere until it gives that up.
      const asUser =
        process.getuid() === 0
          ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
          : [];
      const server = await serve([db.url], {
        program: [...asUser, process.execPath, path.resolve("dist/cli.js")],
      });
      expect(await idsFrom(server.url + ROWS)).toEqual(upTo(30));
      expect(readdirSync(folder)).toEqual(["test.sqlite"]);
      chmodSync(folder, 0o755);
      new Database(db.url).exec("INSERT INTO t (id) VALUES (31)").close();
      chmodSync(folder, 0o555);
      expect(await idsFrom(server.url + ROWS)).toEqual(upTo(31));
    },
  );

  test("query processes die, in a query and between them", async () => {
    const { db, server, next } = await served(sqlite, slowSchema(sqlite));
    const waiting = expectAway(`${server.url}/api/tables/endless/rows`, /query process ended/);
    await expect.poll(() => isBusy(sqlite, db)).toBe(true);
    for (const line of execFileSync("ps", ["-A", "-o", "ppid=,pid="], { encoding: "utf8" })
      .trim()
      .split("\n")) {
      const [parent, pid] = line.trim().split(/\s+/).map(Number);
      if (parent === server.child.pid) process.kill(pid, "SIGKILL");
    }
    await waiting;
    await expect.poll(() => statusOf(next)).toBe(200);
    expect(await idsFrom(next)).toEqual(upTo(30, 11));
  });
});

test("a replica takes the slow work, and the primary the rest", async () => {
  const [primary, replica] = [await postgres.create(), await postgres.create()];
  onTestFinished(() => Promise.all([primary.drop(), replica.drop()]));
  await primary.exec(table(postgres));
  // It lags by five rows.
  await replica.exec(`${table(postgres)}; DELETE FROM t WHERE id > 25`);
  const server = await serve([primary.url], { env: { ROWSEEK_REPLICA: replica.url } });
  expect(await idsFrom(server.url + ROWS)).toEqual(upTo(30));
  expect(await idsFrom(`${server.url}${ROWS}&sort=a`)).toEqual(upTo(25));
  expect((await server.json("/api/tables/t/count")).data.count).toBe(25);
  for (const route of ["export?format=ndjson", "landmarks?stride=1"])
    expect(await (await fetch(`${server.url}/api/tables/t/${route}`)).text()).toMatch(
      /^(\{"(id|row)".*\n){25}(\{"count".*\n)?$/,
    );
  await Promise.all([primary, replica].map((db) => db.exec("ALTER TABLE t DROP COLUMN b")));
  expect((await server.json(`${ROWS}&sort=a`)).data[0]).toEqual({ id: 1, a: null });
});
