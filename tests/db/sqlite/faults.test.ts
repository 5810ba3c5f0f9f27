import Database from "better-sqlite3";
import { chmodSync, readdirSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sqlite } from "../../support/databases";
import { expectAway, ROWS, served, statusOf, table } from "../../support/faults";
import { childrenOf, processesOf } from "../../support/processes";
import { idsFrom, serve, upTo } from "../../support/served";
import { slowSchema } from "../../support/slow";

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
  await expect.poll(() => sqlite.isBusy(db)).toBe(true);
  for (const pid of childrenOf(server.child.pid)) process.kill(pid, "SIGKILL");
  await waiting;
  await expect.poll(() => statusOf(next)).toBe(200);
  expect(await idsFrom(next)).toEqual(upTo(30, 11));
});

test("a server that is killed outright leaves no query process behind", async () => {
  const { db, server } = await served(sqlite, slowSchema(sqlite));
  fetch(`${server.url}/api/tables/endless/count`).catch(() => {});
  await expect.poll(() => sqlite.isBusy(db)).toBe(true);
  server.child.kill("SIGKILL");
  await expect.poll(() => processesOf(server)).toEqual([]);
});
