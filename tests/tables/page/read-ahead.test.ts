import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { cursorOf, expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

const ROWS = 600;

describe.each(databases)("reading ahead on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, score integer, body text);
    INSERT INTO t SELECT n, nullif(n * 7919 % 41, 0), 'é ' || n FROM ${database.series(ROWS)};
    CREATE VIEW v AS SELECT id, score FROM t;
    CREATE TABLE changing (id integer PRIMARY KEY, score integer);
    CREATE TABLE large (id integer PRIMARY KEY, score integer, body text);
    INSERT INTO large SELECT n, n * 7 % 11, ${database.repeat("x", "CASE WHEN n > 30 AND n % 4 = 0 THEN 3000 ELSE 10 END")} FROM ${database.series(90)}`,
  );
  beforeEach(() => void (db.served.settings.readAheadRows = 200));
  const LIST = "t/rows?sort=score&limit=20&max_age=600";
  const sorts = () => db.statements.filter(({ options }) => options.queue).length;
  const follow = async (path, rel, pages) => {
    let page = await db.page(path);
    while (--pages > 0) page = await db.page(page.links[rel]);
    return page;
  };

  test.each(["t", "v"])(
    "a walk of %s takes one sort for each stretch, either way",
    async (name) => {
      const expected = await db.oracle("SELECT id FROM t ORDER BY score, id");
      const list = LIST.replace("t/", `${name}/`);
      expect((await db.walk(list)).map(({ id }) => id)).toEqual(expected);
      expect(sorts()).toBe(3);
      db.restart();
      db.statements.length = 0;
      expect((await db.walk(list, "prev")).map(({ id }) => id)).toEqual(expected);
      // The first is for page one, whose link leads to the end.
      expect(sorts()).toBe(1 + 3);
    },
  );

  test("a page from the cache is the page that the database gives, with the same cursors", async () => {
    await db.walk(`${LIST}&truncate=3&include_cursors=true`);
    const { links } = await follow("t/rows?sort=score&limit=20", "next", 2);
    const middle = cursorOf(links.next);
    for (const place of [
      "",
      `cursor=${middle}`,
      `cursor=${middle}&skip=7`,
      `cursor=${cursorOf(links.prev)}`,
      "percent=100",
      "page=4",
    ]) {
      const path = `t/rows?sort=score&limit=13&truncate=3&include_cursors=true&${place}`;
      const plain = await db.page(path);
      db.statements.length = 0;
      const cached = await db.page(`${path}&max_age=600`);
      expect(sorts(), place).toBe(0);
      delete cached.meta.as_of;
      expect(JSON.stringify(cached).replaceAll("&max_age=600", ""), place).toBe(
        JSON.stringify(plain),
      );
    }
  });

  test("the next stretch is read before the reader needs it", async () => {
    await follow(LIST, "next", 5);
    expect(sorts()).toBe(1);
    await follow(LIST, "next", 8);
    await expect.poll(sorts).toBe(2);
    await follow(LIST, "next", 12);
    expect(sorts()).toBe(2);
  });

  test("requests that arrive together share a sort", async () => {
    await db.page("t");
    await Promise.all([10, 20, 30].map((limit) => db.page(LIST.replace("20", limit))));
    expect(sorts()).toBe(1);
  });

  test("rows are no older than the caller accepts, and as_of says how old", async () => {
    await db.exec("INSERT INTO changing VALUES (1, 5), (2, 6)");
    const list = "changing/rows?sort=score";
    const began = Date.now();
    const { meta } = await db.page(`${list}&max_age=60`);
    expect(Date.parse(meta.as_of)).toBeGreaterThanOrEqual(began);
    await db.exec("INSERT INTO changing VALUES (3, 1)");
    expect(await db.page(`${list}&max_age=60`)).toMatchObject({
      data: [{ id: 1 }, { id: 2 }],
      meta,
    });
    expect(await db.ids(list)).toEqual([3, 1, 2]);
    expect((await db.page(list)).meta.as_of).toBeUndefined();

    expect(await db.ids(`${list}&max_age=0`)).toEqual([3, 1, 2]);
    await db.exec("INSERT INTO changing VALUES (4, 0)");
    expect(await db.ids(`${list}&max_age=60`)).toEqual([3, 1, 2]);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61_000 });
    onTestFinished(() => vi.useRealTimers());
    expect(await db.ids(`${list}&max_age=60`)).toEqual([4, 3, 1, 2]);

    await db.exec("ALTER TABLE changing ADD COLUMN more integer");
    expect((await db.page(`${list}&max_age=600`)).data[0]).toHaveProperty("more");
  });

  test("lists that differ in any way do not share rows", async () => {
    const { links } = await db.page("t/rows?sort=score&limit=3");
    for (const variant of [
      "",
      "fields=id",
      "truncate=1",
      "nulls=first",
      "nulls=last",
      "filter[id][gt]=300",
      "filter[id][gt]=400",
      "q=7",
      `until=${cursorOf(links.next)}`,
    ]) {
      const path = `t/rows?sort=score&limit=20&${variant}`;
      expect((await db.page(`${path}&max_age=600`)).data, variant).toEqual(
        (await db.page(path)).data,
      );
    }
  });

  test("the cache keeps to its bytes, and the list unused for longest goes first", async () => {
    db.served.settings.readAheadBytes = 40_000;
    const lists = Array.from({ length: 40 }, (_, i) => `${LIST}&filter[id][gt]=${i}`);
    for (const list of lists) {
      await db.page(list);
      await db.page(lists[0]);
      expect(db.served.stretches.bytes).toBeLessThanOrEqual(40_000);
    }
    expect(sorts()).toBe(lists.length);
    await db.page(lists[1]);
    expect(sorts()).toBe(lists.length + 1);
  });

  test("large rows shorten a stretch and a page, and none is lost", async () => {
    Object.assign(db.served.settings, { readAheadBytes: 60_000, maxPageBytes: 5000 });
    const list = "large/rows?sort=score&limit=10&max_age=600";
    expect(await db.walkBothWays(list)).toEqual(
      await db.query("SELECT * FROM large ORDER BY score, id"),
    );
    expect((await db.page(list)).meta.ended_early).toBe(true);
  });

  test("an order that an index gives is always read afresh", async () => {
    await db.walk("t/rows?max_age=600");
    expect(db.served.stretches.bytes).toBe(0);
  });

  test.each(["max_age=-1", "max_age=soon", "budget_ms=1.5", "patient=yes"])(
    "%s is refused",
    async (given) => expectRefused(await db.get(`t/rows?${given}`), given.split("=")[0]),
  );
});
