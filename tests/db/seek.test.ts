import { beforeAll, describe, expect, test } from "vitest";
import { withDatabase } from "../support/api";
import { engines, postgres, sqlite } from "../support/engines";
import { workFor } from "../support/work";

const ROWS = 120_000;
const LIMIT = 20;

// `third` has three long runs of ties, one of them NULL, each in its own part of the table.
const columns = (engine) => `
  SELECT n AS id, n / 7 AS rising, CASE WHEN n > ${ROWS / 3} THEN (n - 1) / ${ROWS / 3} END AS third,
    CASE WHEN n % 5 > 0 THEN (n * 7919) % 50 END AS scattered, 'name ' || ((n * 7919) % ${ROWS}) AS name, n % 10 AS plain
  FROM ${engine.series(ROWS)}`;
const DEFINITION =
  "rising integer NOT NULL, third integer, scattered integer, name text NOT NULL, plain integer";

describe.each(engines.flatMap((engine) => [false, true].map((analyzed) => ({ engine, analyzed }))))(
  "seeks on $engine.name (with statistics: $analyzed)",
  ({ engine, analyzed }) => {
    const db = withDatabase(engine);

    beforeAll(async () => {
      const manual = engine === postgres ? "WITH (autovacuum_enabled = off)" : "";
      await db.exec(`
        CREATE TABLE t (id integer PRIMARY KEY, ${DEFINITION}) ${manual};
        INSERT INTO t ${columns(engine)};
        CREATE INDEX t_rising ON t (rising, id);
        CREATE INDEX t_third ON t (third, id);
        CREATE INDEX t_mixed ON t (third DESC, rising, id);
        CREATE INDEX t_pair ON t (third, scattered, id);
        CREATE UNIQUE INDEX t_name ON t (name);
        CREATE TABLE keyless (id integer, ${DEFINITION}) ${manual};
        INSERT INTO keyless SELECT * FROM t;`);
      await db.exec(
        engine === sqlite
          ? `CREATE TABLE other (id integer, ${DEFINITION}, PRIMARY KEY (rising, id)) WITHOUT ROWID;
             CREATE INDEX other_third ON other (third)`
          : `CREATE TABLE other (id integer, ${DEFINITION}, PRIMARY KEY (rising, id)) PARTITION BY RANGE (rising);
             CREATE TABLE other_1 PARTITION OF other FOR VALUES FROM (0) TO (9000) ${manual};
             CREATE TABLE other_2 PARTITION OF other DEFAULT ${manual};
             CREATE INDEX ON other (third, rising, id)`,
      );
      await db.exec(`INSERT INTO other SELECT * FROM t; ${analyzed ? "ANALYZE" : ""}`);
    });

    /** Opens real cursors at the ends, mid-run, and on both sides of each boundary between runs. */
    async function expectSeeks(list, most = 6 * LIMIT) {
      const path = `${list}&limit=${LIMIT}`;
      const total = (await db.page(`${list.replace("/rows", "/count")}`)).data.count;
      db.source.settings.maxOffset = ROWS;
      const links = [path, (await db.page(path)).links.last];
      for (const part of [1 / 6, 1 / 3, 1 / 2, 2 / 3, 0.9, 1]) {
        // The deepest page served by number links onward by cursor.
        const number = Math.floor((total * part) / (LIMIT - 1)) - 1;
        db.source.settings.maxOffset = (number - 1) * (LIMIT - 1);
        const next = (
          await db.page(`${list}&limit=${LIMIT - 1}&page=${number}`)
        ).links.next.replace(`limit=${LIMIT - 1}`, `limit=${LIMIT}`);
        expect(next).toContain("cursor=");
        const around = (await db.page(next)).links;
        const onward = around.next && (await db.page(around.next)).links;
        links.push(...[next, around.prev, around.next, onward?.prev].filter(Boolean));
      }
      for (const link of links) {
        const { page, work } = await workFor(engine, db, link);
        expect(page.meta.indexed).toBe(true);
        expect(work, link).toBeGreaterThanOrEqual(page.data.length);
        expect(work, link).toBeLessThan(most);
      }
    }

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

    // SQLite first looks 20,000 entries into the filter's index. PostgreSQL goes by its statistics.
    test("a wide filter on another index does not draw a page away from the order's", () =>
      expectSeeks(
        "t/rows?filter[rising][gte]=0&sort=third",
        engine === sqlite ? 20_000 + 6 * LIMIT : analyzed ? 6 * LIMIT : ROWS / 2,
      ));

    test("a table with no key reads a few blocks a page", () =>
      expectSeeks("keyless/rows?", engine === sqlite ? 6 * LIMIT : 3000));

    test("the last page before `until` is a seek too", async () => {
      const [, second, third] = await db.page("t/landmarks?sort=third&stride=30000");
      const end = `t/rows?sort=third&limit=${LIMIT}&until=${third.cursor}`;
      const { links } = await db.page(`${end}&cursor=${second.cursor}&skip=${30_000 - LIMIT - 5}`);
      for (const link of [links.next, links.last]) {
        const { page, work } = await workFor(engine, db, link);
        expect(page.links.next).toBeNull();
        expect(work).toBeLessThan(6 * LIMIT);
      }
    });

    test("a narrow filter uses its own index, not the order's", async () => {
      const { page, work } = await workFor(engine, db, "t/rows?filter[rising]=17000&sort=name");
      expect(page.data).toHaveLength(7);
      expect(work).toBeLessThan(6 * LIMIT);
    });

    test("an order with no index is one scan, and its advice makes it a seek", async () => {
      const list = `t/rows?sort=plain,-scattered&nulls=${engine === sqlite ? "first" : "last"}`;
      const { links, meta } = await db.page(list);
      expect(meta).toMatchObject({
        indexed: false,
        advice: expect.stringMatching(/^CREATE INDEX /),
      });
      const { work } = await workFor(engine, db, links.next);
      expect(work).toBeGreaterThan(ROWS * 0.9);
      expect(work).toBeLessThan(ROWS * 1.1);
      await db.exec(meta.advice);
      await expectSeeks(list);
    });

    test("an index on the first column alone is used as far as it goes", async () => {
      const { page, work } = await workFor(
        engine,
        db,
        `t/rows?sort=rising,-name&last_rising=15000&limit=${LIMIT}`,
      );
      expect(page.meta.indexed).toBe(false);
      expect(work).toBeLessThan(10 * LIMIT);
    });
  },
);
