import { beforeEach, describe, expect, test } from "vitest";
import { createRowsHandler } from "@/lib/library/server";
import { cursorOf, expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { followerOf } from "../../support/follower";

describe.each(databases)("following on $name", (database) => {
  const db = withDatabase(database, database.allowWritesDuringReads || "SELECT 1");
  beforeEach(async () => {
    await db.exec(`DROP VIEW IF EXISTS v; DROP TABLE IF EXISTS t;
      CREATE TABLE t (id ${database.types.serial} PRIMARY KEY, kind integer NOT NULL); CREATE VIEW v AS SELECT * FROM t`);
    db.restart();
  });
  const insert = (count, kind = "n % 3") =>
    db.exec(`INSERT INTO t (kind) SELECT ${kind} FROM ${database.series(count)}`);
  const waiters = () => expect.poll(() => db.served.watches.waiters);

  test.each([
    ["", "next", "1 = 1"],
    ["filter[kind]=1", "next", "kind = 1"],
    ["filter[kind][lt]=2&budget_ms=0&max_age=60", "next", "kind < 2"],
    ["sort=-kind,id&filter[kind]=1", "next", "kind = 1"],
    ["sort=-id", "prev", "1 = 1"],
    ["sort=-id&filter[kind]=2&budget_ms=0", "prev", "kind = 2"],
  ])(
    "from an empty table, %j by %s sees each new row once, across restarts",
    async (query, direction, where) => {
      db.served.settings.sliceRows = 2;
      const follower = followerOf(db, `t/rows?follow=true&limit=3&${query}`, direction);
      for (const count of [0, 1, 0, 9, 3, 0, 14]) {
        if (count > 0) await insert(count);
        if (count % 2 === 1) db.restart();
        await follower.catchUp();
        expect(follower.ids).toEqual(
          await db.oracle(`SELECT id FROM t WHERE ${where} ORDER BY id`),
        );
        expect(follower.meta.held_back).toBe(false);
      }
      expect(follower.meta.follow_warning ?? "").toMatch(database.followWarning ?? /^$/);
    },
  );

  test("a follower can start at the end, and deleting the newest rows repeats none", async () => {
    await insert(10);
    const follower = followerOf(db, "t/rows?follow=true&limit=2&percent=100");
    expect(await follower.catchUp()).toEqual([9, 10]);
    await db.exec("DELETE FROM t WHERE id > 7");
    expect(await follower.catchUp()).toEqual([]);
    await db.exec("INSERT INTO t VALUES (9, 0), (11, 0)");
    expect(await follower.catchUp()).toEqual([11]);
  });

  test("an order whose new rows may not come last says so", async () => {
    await insert(5);
    const descending = followerOf(db, "t/rows?follow=true&limit=2&sort=-id");
    expect([await descending.catchUp(), await descending.catchUp()]).toEqual([[5, 4, 3, 2, 1], []]);
    expect(descending.meta.follow_warning).toMatch(/follow prev/);
    expect((await db.page("t/rows?follow=true&sort=kind")).meta.follow_warning).toMatch(
      /missed: the order is by kind/,
    );
    await db.configure({ tables: { v: { key: "id" } } });
    expect((await db.page("v/rows?follow=true")).meta).toMatchObject({
      caught_up: true,
      follow_warning: expect.stringMatching(/missed/),
    });
  });

  test("a rare filter does not look at the same rows again", async () => {
    await insert(5000);
    const follower = followerOf(db, "t/rows?follow=true&filter[kind]=7");
    await follower.catchUp();
    await insert(5);
    db.statements.length = 0;
    const { links } = await db.page(follower.link);
    const reads = db.statements.filter(({ options }) => options.table);
    const work = await Promise.all(reads.map((ran) => database.workOf(db, ran)));
    expect(Math.max(...work)).toBeLessThan(120);
    expect(links.next).not.toBe(follower.link);
  });

  test("waiters share a poll, and only a row that matches ends a wait", async () => {
    const asked = Array.from({ length: 30 }, (_, i) =>
      db.ids(`t/rows?follow=true&wait=30&filter[kind]=${i % 2}`),
    );
    await waiters().toBe(30);
    db.statements.length = 0;
    await expect.poll(() => db.statements.length).toBeGreaterThan(0);
    expect(db.statements.length).toBeLessThan(10);
    await insert(1, 1);
    await waiters().toBe(15);
    await insert(1, 0);
    expect(await Promise.all(asked)).toEqual(asked.map((_, i) => [2 - (i % 2)]));
  });

  test("a wait ends when its time is up, its caller has gone or the server stops, and there is a limit on them", async () => {
    expect((await db.page("t/rows?follow=true&wait=1")).meta.caught_up).toBe(true);
    db.served.settings.maxWaiters = 2;
    const leaving = new AbortController();
    const [staying] = [undefined, leaving.signal].map((signal) =>
      db.get("t/rows?follow=true&wait=999", { signal }),
    );
    await waiters().toBe(2);
    const refused = await db.get("t/rows?follow=true&wait=5");
    expect([refused.status, refused.headers.has("retry-after"), refused.body.detail]).toEqual([
      503,
      true,
      expect.stringMatching(/^2 requests are waiting/),
    ]);
    leaving.abort();
    await waiters().toBe(1);
    db.served.watches.close();
    expect(await staying).toMatchObject({
      status: 200,
      body: { data: [], meta: { caught_up: true } },
    });
  });

  test("what cannot be followed is refused", async () => {
    await insert(3);
    const until = cursorOf((await db.page("t/rows?limit=1")).links.next);
    for (const path of ["v/rows?", "t/rows?page=2&", `t/rows?until=${until}&`])
      expectRefused(await db.get(`${path}follow=true`), "follow");
    expectRefused(await db.get("t/rows?wait=5"), "wait");
  });

  test("the library follows if allowed to, and its cursors stay inside its `where`", async () => {
    await insert(2, "n");
    const prisma = await database.prismaClient(db.url);
    const ask = async (options, link = "https://app.example/?follow=true") =>
      (
        await createRowsHandler(prisma, "t", { where: { kind: 1 }, ...options })(new Request(link))
      ).json();
    try {
      expect((await ask({})).links.next).toBeNull();
      const allow = ["follow", "wait"];
      const { links } = await ask({ allow });
      await insert(3, 2);
      expect((await ask({ allow }, links.next)).links.next).toBe(links.next);
      const waiting = ask({ allow }, `${links.next}&wait=20`);
      await insert(1, 1);
      expect((await waiting).data).toEqual([{ id: 6, kind: 1 }]);
    } finally {
      await prisma.$disconnect();
    }
  });
});
