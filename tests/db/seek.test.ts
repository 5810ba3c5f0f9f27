import { beforeAll, describe, expect, test } from "vitest";
import { withDatabase } from "../support/api";
import { databases } from "../support/databases";
import { workFor, workOfKnown } from "../support/work";

const ROWS = 120_000;
const LIMIT = 20;

// `third` has three long runs of ties, one of them NULL, each in its own part of the table.
const columns = (database) => `
  SELECT n AS id, n / 7 AS rising, CASE WHEN n > ${ROWS / 3} THEN (n - 1) / ${ROWS / 3} END AS third,
    CASE WHEN n % 5 > 0 THEN (n * 7919) % 50 END AS scattered, 'name ' || ((n * 7919) % ${ROWS}) AS name, n % 10 AS plain
  FROM ${database.series(ROWS)}`;
const DEFINITION =
  "rising integer NOT NULL, third integer, scattered integer, name text NOT NULL, plain integer";

describe.each(
  databases.flatMap((database) => [false, true].map((analyzed) => ({ database, analyzed }))),
)("seeks on $database.name (with statistics: $analyzed)", ({ database, analyzed }) => {
  const db = withDatabase(database);
  const { probeCost = 1, indexesPlaceNulls = true } = database;
  const mostWork = database.mostWork({ rows: ROWS, analyzed, seek: 6 * LIMIT });

  beforeAll(async () => {
    const options = database.bigTableOptions();
    await db.exec(`
        CREATE TABLE t (id integer PRIMARY KEY, ${DEFINITION}) ${options};
        INSERT INTO t ${columns(database)};
        CREATE INDEX t_rising ON t (rising, id);
        CREATE INDEX t_third ON t (third, id);
        CREATE INDEX t_mixed ON t (third DESC, rising, id);
        ${database.scansBackwards ? "CREATE INDEX t_mixed_back ON t (third, rising DESC, id DESC);" : ""}
        CREATE INDEX t_pair ON t (third, scattered, id);
        CREATE UNIQUE INDEX t_name ON t (name);
        CREATE TABLE plain (id integer PRIMARY KEY, ${DEFINITION}) ${options};
        INSERT INTO plain SELECT * FROM t;
        CREATE INDEX plain_rising ON plain (rising);
        CREATE INDEX plain_third ON plain (third);
        CREATE TABLE keyless (id integer, ${DEFINITION}) ${options};
        INSERT INTO keyless SELECT * FROM t;`);
    await db.exec(
      database.compositeTable({
        name: "other",
        columns: `id integer, ${DEFINITION}`,
        key: ["rising", "id"],
        partitions: { splitAt: 9000 },
        indexed: "third",
      }),
    );
    await db.exec(`INSERT INTO other SELECT * FROM t; ${analyzed ? "ANALYZE" : ""}`);
  });

  /** Opens real cursors at the ends, mid-run, and on both sides of each boundary between runs. */
  async function expectSeeks(list, most = 6 * LIMIT) {
    const path = `${list}&limit=${LIMIT}`;
    const total = (await db.page(`${list.replace("/rows", "/count")}`)).data.count;
    db.served.settings.maxOffset = ROWS;
    const links = [path, (await db.page(path)).links.last];
    for (const part of [1 / 6, 1 / 3, 1 / 2, 2 / 3, 0.9, 1]) {
      // The deepest page served by number links onward by cursor.
      const number = Math.floor((total * part) / (LIMIT - 1)) - 1;
      db.served.settings.maxOffset = (number - 1) * (LIMIT - 1);
      const next = (await db.page(`${list}&limit=${LIMIT - 1}&page=${number}`)).links.next.replace(
        `limit=${LIMIT - 1}`,
        `limit=${LIMIT}`,
      );
      expect(next).toContain("cursor=");
      const around = (await db.page(next)).links;
      const onward = around.next && (await db.page(around.next)).links;
      links.push(...[next, around.prev, around.next, onward?.prev].filter(Boolean));
    }
    for (const link of links) {
      const { page, work } = await workOfKnown(database, db, link);
      expect(page.meta.indexed).toBe(true);
      expect(work, link).toBeGreaterThanOrEqual(page.data.length);
      expect(work, link).toBeLessThan(most);
    }
  }

  test.runIf(database.scansBackwards)(
    "an index that seeks only forwards is not called enough",
    async () => {
      await db.exec(`CREATE TABLE one_way (id integer PRIMARY KEY, ${DEFINITION}); INSERT INTO one_way SELECT * FROM t;
      CREATE INDEX one_way_mixed ON one_way (third DESC, rising, id)`);
      const list = "one_way/rows?sort=-third,rising";
      const { meta } = await db.page(list);
      expect(meta.indexed).toBe(false);
      expect(meta.advice).toMatch(/^CREATE INDEX [^;]*\(`third`, `rising` DESC, `id` DESC\);$/);
      await db.exec(meta.advice);
      await expectSeeks(list);
    },
  );

  test.each([
    "t/rows?sort=id",
    "t/rows?sort=-rising",
    "t/rows?sort=name",
    "t/rows?sort=third&nulls=first",
    "t/rows?sort=third&nulls=last",
    "t/rows?sort=-third,rising",
    "t/rows?sort=third,-rising&nulls=first",
    "t/rows?sort=third,scattered",
    "t/rows?filter[third]=2",
    "t/rows?filter[third][is_null]=true&sort=-id",
    "t/rows?filter[third]=1&sort=scattered&nulls=last",
    "t/rows?filter[third]=1&sort=scattered&nulls=first",
    "t/rows?filter[third]=2&sort=third",
    "t/rows?filter[third][in]=1&filter[third][in]=2&sort=third",
    "t/rows?filter[third][gte]=1&sort=third",
    "t/rows?filter[rising][gte]=100&filter[rising][lt]=16000&sort=rising",
    "other/rows?sort=rising",
    "other/rows?sort=-third&nulls=first",
  ])("%s", (list) => expectSeeks(list));

  test("a filter with no index of its own reads along the order's", () =>
    expectSeeks("t/rows?filter[plain]=3&sort=rising", 20 * LIMIT));

  test("a wide filter on another index does not draw a page away from the order's", () =>
    expectSeeks("t/rows?filter[rising][gte]=0&sort=third", mostWork.wideFilter));

  test.runIf(database.rowAddress)("a table with no key reads a few blocks a page", () =>
    expectSeeks("keyless/rows?", mostWork.keyless),
  );

  test("the last page before `until` is a seek too", async () => {
    const [, second, third] = await db.page("t/landmarks?sort=third&stride=30000");
    const end = `t/rows?sort=third&limit=${LIMIT}&until=${third.cursor}`;
    const { links } = await db.page(`${end}&cursor=${second.cursor}&skip=${30_000 - LIMIT - 5}`);
    for (const link of [links.next, links.last]) {
      const { page, work } = await workFor(database, db, link);
      expect(page.links.next).toBeNull();
      expect(work).toBeLessThan(6 * LIMIT);
    }
  });

  test("a narrow filter uses its own index, not the order's", async () => {
    const { page, work } = await workFor(database, db, "t/rows?filter[rising]=17000&sort=name");
    expect(page.data).toHaveLength(7);
    expect(work).toBeLessThan(6 * LIMIT);
  });

  test.each([
    ["filter[rising][gte]=17100", "rising >= 17100 ORDER BY id", 20],
    ["filter[rising][lt]=40&sort=-id", "rising < 40 ORDER BY id DESC", 20],
    ["filter[rising][gte]=100", "rising >= 100 ORDER BY id", 2.5],
  ])("%s does not scan the table for the sake of the key's order", async (query, oracle, parts) => {
    const { page, work } = await workFor(database, db, `plain/rows?${query}&limit=${LIMIT}`);
    expect(page.data.map(({ id }) => id)).toEqual(
      await db.oracle(`SELECT id FROM plain WHERE ${oracle} LIMIT ${LIMIT}`),
    );
    expect(work).toBeLessThan((probeCost * ROWS) / parts);
  });

  test("a one-column index is a seek where few rows tie in it, and a scan where many do", async () => {
    const queues = async (link) => {
      db.statements.length = 0;
      expect((await db.page(link)).meta.indexed).toBe(false);
      return db.statements.some(({ options }) => options.queue);
    };
    const list = `plain/rows?sort=rising,name&limit=${LIMIT}`;
    const deep = (await db.page(`${list}&start=9000`)).links;
    for (const link of [list, deep.next, deep.prev, deep.last]) {
      expect(await queues(link), link).toBe(false);
      expect((await workOfKnown(database, db, link)).work, link).toBeLessThan(
        probeCost * 10 * LIMIT,
      );
    }
    expect(await queues("plain/rows?sort=third,name")).toBe(true);
  });

  test("an order with no index is one scan, and its advice makes it a seek", async () => {
    const list = `t/rows?sort=plain,-scattered${indexesPlaceNulls ? `&nulls=${database.nulls}` : ""}`;
    const { links, meta } = await db.page(list);
    expect(meta).toMatchObject({
      indexed: false,
      advice: expect.stringMatching(/^CREATE INDEX /),
    });
    const { work } = await workFor(database, db, links.next);
    expect(work).toBeGreaterThan(ROWS * 0.9);
    expect(work).toBeLessThan(ROWS * 1.1);
    await db.exec(meta.advice);
    await expectSeeks(list);
  });

  test("an index on the first column alone is used as far as it goes", async () => {
    const { page, work } = await workFor(
      database,
      db,
      `t/rows?sort=rising,-name&last_rising=15000&limit=${LIMIT}`,
    );
    expect(page.meta.indexed).toBe(false);
    expect(work).toBeLessThan(probeCost * 10 * LIMIT);
  });
});
