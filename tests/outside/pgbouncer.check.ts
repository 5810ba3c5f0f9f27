// Needs pgbouncer.
import { spawn } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { startServer } from "../support/command";
import { postgres } from "../support/databases";
import { freePort } from "../support/ports";
import { queryAt } from "../support/postgres-server";
import { idsFrom, upTo } from "../support/served";
import { slowSchema } from "../support/slow";

let db, bouncer, folder, pooled, server;

beforeAll(async () => {
  db = await postgres.create();
  await db.exec(`${slowSchema(postgres)}; CREATE TABLE t (id integer PRIMARY KEY, at timestamptz);
    INSERT INTO t SELECT n, timestamptz '2030-01-01Z' + n % 50 * interval '1 microsecond' FROM ${postgres.series(600)}; CREATE INDEX ON t (at, id)`);
  const direct = new URL(db.url);
  const port = await freePort();
  folder = mkdtempSync(path.join(tmpdir(), "rowseek-pgbouncer-"));
  chmodSync(folder, 0o755);
  const config = path.join(folder, "pgbouncer.ini");
  // Connections are taken in turn, so that no two transactions in a row share a session.
  writeFileSync(
    config,
    [
      "[databases]",
      `app = host=127.0.0.1 port=${direct.port} dbname=${direct.pathname.slice(1)} user=${direct.username} password=${direct.password}`,
      "[pgbouncer]",
      "listen_addr = 127.0.0.1",
      `listen_port = ${port}`,
      "unix_socket_dir =",
      "auth_type = any",
      "pool_mode = transaction",
      "default_pool_size = 3",
      "server_round_robin = 1",
    ].join("\n"),
  );
  bouncer = spawn("pgbouncer", [...(process.getuid() === 0 ? ["-u", "nobody"] : []), config], {
    stdio: "ignore",
  });
  pooled = `postgresql://app@127.0.0.1:${port}/app`;
  await vi.waitFor(() => queryAt(pooled, "SELECT 1"), 20_000);
  server = await startServer([`${pooled}?pgbouncer=true`]);
});

afterAll(async () => {
  await server?.stop();
  bouncer.kill();
  await db.drop();
  rmSync(folder, { recursive: true });
});

test("eight walks at once over three connections each give every row", async () => {
  const expected = (await db.query("SELECT id FROM t ORDER BY at DESC, id DESC")).map(
    ({ id }) => id,
  );
  const walks = await Promise.all(
    upTo(8).map((n) => idsFrom(`${server.url}/api/tables/t/rows?sort=-at&limit=${10 + n}`)),
  );
  for (const ids of walks) expect(ids).toEqual(expected);
});

test("counts, landmarks and exports work", async () => {
  const lines = async (route) =>
    (await (await fetch(`${server.url}/api/tables/t/${route}`)).text()).trim().split("\n");
  expect((await server.json("/api/tables/t/count")).data.count).toBe(600);
  expect(await lines("landmarks?stride=100")).toHaveLength(7);
  expect((await lines("export?format=ndjson"))[0]).toBe(
    '{"id":1,"at":"2030-01-01T00:00:00.000001Z"}',
  );
});

test("a client that leaves stops its query", async () => {
  const leaving = new AbortController();
  fetch(`${server.url}/api/tables/endless/count`, leaving).catch(() => {});
  await expect.poll(() => postgres.isBusy(db)).toBe(true);
  leaving.abort();
  await expect.poll(() => postgres.isBusy(db)).toBe(false);
});

test("no setting is left for the pool's other users", async () => {
  const changed =
    "SELECT name FROM pg_settings WHERE source = 'session' AND name ~ 'timeout|read_only|enable_|jit|float'";
  for (let turn = 0; turn < 6; turn++) expect(await queryAt(pooled, changed)).toEqual([]);
});
