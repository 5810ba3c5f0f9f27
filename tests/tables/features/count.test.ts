import { afterEach, describe, expect, test, vi } from "vitest";
import { SharedCounts } from "@/lib/tables/context/shared-counts";
import { expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { slowSchema } from "../../support/slow";

afterEach(() => vi.useRealTimers());

describe.each(databases)("counts, facets and start on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, "a,b" text, n bigint);
     INSERT INTO t SELECT n, CASE WHEN n > 2 THEN 'v' || (n * n % 5) END, n * 10 FROM ${database.series(20)};
     CREATE TABLE empty (id integer PRIMARY KEY); CREATE TABLE keyless (id integer); ${slowSchema(database)}`,
  );
  const count = async (path) => (await db.page(path)).data;

  test("up_to stops, and is exact only if nothing was left", async () => {
    expect(await count("t/count?up_to=19")).toMatchObject({ count: 19, exact: false });
    expect(await count("t/count?up_to=20")).toMatchObject({ count: 20, exact: true });
    expect(await count("t/count?up_to=19&filter[id][lte]=4")).toMatchObject({
      count: 4,
      exact: true,
    });
    if (database.lacks?.includes("endless recursion")) return;
    await db.exec(
      "CREATE VIEW numbers AS WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s) SELECT n FROM s",
    );
    expect(await count("numbers/count?up_to=1000")).toMatchObject({ count: 1000, exact: false });
  });

  test("max_age takes a recent exact count of the same rows, and no other", async () => {
    await db.exec(
      "CREATE TABLE growing (id integer PRIMARY KEY); INSERT INTO growing SELECT id FROM t",
    );
    const filters = ["filter[id][gt]=5", "filter[id][ne]=7"];
    const path = `growing/count?${filters.join("&")}`;
    await count(`${path}&up_to=3`);
    await count(`${path}&mode=sample`);
    const first = await count(`${path}&max_age=60`);
    expect(first).toMatchObject({ count: 14, exact: true });
    await db.exec("INSERT INTO growing VALUES (21)");
    expect(await count(`growing/count?max_age=60&${filters.toReversed().join("&")}`)).toEqual(
      first,
    );
    expect(await count(`${path}&max_age=60&up_to=3`)).toMatchObject({ count: 3, exact: false });
    expect((await count("growing/count?max_age=60")).count).toBe(21);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61_000 });
    expect((await count(`${path}&max_age=60`)).count).toBe(15);
    await db.exec("INSERT INTO growing VALUES (22)");
    expect([(await count(`${path}&max_age=0`)).count, (await count(path)).count]).toEqual([16, 16]);
  });

  test.each(["estimate", "sample"])(
    "mode=%s of a small table is right, and still not called exact",
    async (mode) => {
      expect(await count(`t/count?mode=${mode}&filter[id][gt]=5`)).toMatchObject({
        count: 15,
        exact: false,
      });
      expect(await count(`empty/count?mode=${mode}`)).toMatchObject({ count: 0, exact: false });
    },
  );

  test("facets are what GROUP BY gives, most common first", async () => {
    const rows = await db.query(
      `SELECT "a,b" AS value, count(*) AS count FROM t WHERE id < 18 GROUP BY 1 ORDER BY 2 DESC, 1`,
    );
    const expected = rows.map(({ value, count }) => ({ value, count: Number(count) }));
    expect(expected).toContainEqual({ value: null, count: 2 });
    expect(await db.page('t/facets?column="a,b"&filter[id][lt]=18')).toEqual({
      data: expected,
      meta: { limit: 100, more: false },
    });
    expect(await db.page("t/facets?column=a,b&filter[id][lt]=18&limit=2")).toEqual({
      data: expected.slice(0, 2),
      meta: { limit: 2, more: true },
    });
    expect((await db.page("t/facets?column=n&limit=1")).data).toEqual([
      { value: (await db.page("t/rows")).data[0].n, count: 1 },
    ]);
  });

  test("start opens at the first row at or beyond a value, and leads both ways", async () => {
    for (const [query, ids] of [
      ["sort=n&start=50", [4, 5, 6]],
      ["sort=n&start=45", [4, 5, 6]],
      ["sort=-n&start=45", [5, 4, 3]],
      ["start=5", [4, 5, 6]],
    ]) {
      const { data, links } = await db.page(`t/rows?limit=1&${query}`);
      expect([...(await db.ids(links.prev)), data[0].id, ...(await db.ids(links.next))]).toEqual(
        ids,
      );
      expect(links.next).not.toContain("start");
    }
    expect((await db.page("t/rows?start=-5")).links.prev).toBeNull();
    expect(await db.ids((await db.page("t/rows?start=99&limit=1")).links.prev)).toEqual([20]);
    expect((await db.ids('t/rows?sort="a,b"&start=v1'))[0]).toBe(4);
  });

  test.each([
    ["t/count?mode=guess", "mode"],
    ["t/count?up_to=0", "up_to"],
    ["t/count?max_age=-1", "max_age"],
    ["t/facets", "column"],
    ["t/facets?column=nope", "column"],
    ["t/facets?column=n&limit=0", "limit"],
    ["t/facets?column=n&filter[n]=x", "filter[n]"],
    ["t/rows?start=x", "start"],
    ["t/rows?start=1&cursor=x", "cursor"],
    ...(database.rowAddress ? [["keyless/rows?start=1", "start"]] : []),
  ])("%s is refused by name", async (path, parameter) =>
    expectRefused(await db.get(path), parameter),
  );

  test.each([
    ["count", /mode=estimate, up_to/],
    ["landmarks", /filter/],
    ["facets?column=id", /filter/],
    ["sample", /filter/],
  ])("%s out of time says what would help", async (route, help) => {
    await db.page("endless");
    Object.assign(db.served.settings, { queryTimeoutMs: 400, countTimeoutMs: 400 });
    expect((await db.get(`endless/${route}`)).body).toMatchObject({
      status: 504,
      detail: expect.stringMatching(help),
    });
  });
});

test("the cache of counts is bounded, and forgets the least used", () => {
  const counts = new SharedCounts();
  for (let i = 0; i < 1001; i++) counts.remember(`key ${i}`, { count: i, countedAt: new Date() });
  expect([counts.recall("key 0", 60), counts.recall("key 1", 60).count]).toEqual([undefined, 1]);
});

test("a count that is recalled outlasts a newer one that is not", () => {
  const counts = new SharedCounts();
  for (let i = 0; i < 1001; i++) {
    counts.remember(`key ${i}`, { count: i, countedAt: new Date() });
    counts.recall("key 0", 60);
  }
  expect([counts.recall("key 0", 60)?.count, counts.recall("key 1", 60)]).toEqual([0, undefined]);
});
