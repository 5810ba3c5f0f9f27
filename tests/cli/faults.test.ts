import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { startServer } from "../support/command";
import { databases } from "../support/databases";
import { expectAway, ROWS, statusOf, table } from "../support/faults";
import { idsFrom, serve, upTo } from "../support/served";

describe.each(databases)("$name", (database) => {
  let db, server, next;
  beforeAll(async () => {
    db = await database.create();
    server = await startServer([db.url]);
  });
  beforeEach(async () => {
    await db.exec(`DROP TABLE IF EXISTS t; ${table(database)}`);
    ({ next } = (await server.json(ROWS)).links);
  });
  afterAll(async () => {
    await server.stop();
    await db.drop();
  });

  test("a locked table is a 503 until the lock goes", async () => {
    await db.exec(database.lockTable("t"));
    await expectAway(next, /locked/);
    await db.exec("COMMIT");
    expect(await idsFrom(next)).toEqual(upTo(30, 11));
  });

  test("columns and tables come and go in the middle of a walk", async () => {
    await db.exec(
      "ALTER TABLE t ADD COLUMN c integer; ALTER TABLE t DROP COLUMN a; CREATE TABLE fresh (id integer PRIMARY KEY)",
    );
    expect((await (await fetch(next)).json()).data[0]).toEqual({ id: 11, b: null, c: null });
    expect((await server.json("/api/tables")).data.map(({ name }) => name)).toEqual(["fresh", "t"]);
    expect(await statusOf(`${server.url}/api/tables/fresh/rows`)).toBe(200);
  });

  test("a walk alternates between two instances", async () => {
    const urls = [server.url, (await serve([db.url])).url];
    const swap = async (link) => link.replace(urls[0], urls.reverse()[0]);
    expect(await idsFrom(`${server.url}/api/tables/t/rows?sort=-a&limit=4`, swap)).toEqual(
      upTo(30).reverse(),
    );
  });

  test("SIGTERM lets a request finish, and takes no new one", async () => {
    await db.exec(
      `CREATE TABLE big AS SELECT n AS id, '${"x".repeat(200)}' AS a FROM ${database.series(200_000)}`,
    );
    const ending = await serve([db.url]);
    // An export that is not being read stays in flight.
    const download = await fetch(`${ending.url}/api/tables/big/export?format=ndjson`);
    ending.child.kill("SIGTERM");
    await expect.poll(() => statusOf(ending.url).catch(() => "refused")).toBe("refused");
    expect(ending.child.exitCode).toBe(null);
    expect((await download.text()).split("\n").length - 1).toBe(
      Number((await db.query("SELECT count(*) AS n FROM big"))[0].n),
    );
    expect((await ending.exited).code).toBe(0);
  });
});
