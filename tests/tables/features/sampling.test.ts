import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { bigTables, ROWS, TABLES } from "../../support/big-tables";
import { databases } from "../../support/databases";
import { workFor } from "../../support/work";

describe.each(databases)("on big tables in $name", (database) => {
  const db = withDatabase(database, bigTables(database));
  const countsRun = () =>
    db.statements.filter(({ statement }) => /\bcount\s*\(/i.test(statement.sql));

  describe("percent", () => {
    async function expectWithinFive(list, order, where = "1 = 1") {
      const table = list.split("/")[0];
      const rows = await db.column(`SELECT n FROM ${table} WHERE ${where} ORDER BY ${order}`);
      for (const percent of [3, 30, 50, 63.5, 97]) {
        const { data, links } = await db.page(`${list}&limit=2&percent=${percent}`);
        const at = rows.indexOf(data[0].n);
        expect(Math.abs((100 * at) / rows.length - percent), `${list} at ${percent}`).toBeLessThan(
          5,
        );
        const beside = async (link) => (await db.page(link)).data.map(({ n }) => n);
        if (percent === 50)
          expect([await beside(links.prev), await beside(links.next)]).toEqual([
            rows.slice(at - 2, at),
            rows.slice(at + 2, at + 4),
          ]);
      }
      expect(countsRun()).toEqual([]);
    }

    test.each(TABLES)("lands within 5 points by the key of %s", (table) =>
      expectWithinFive(`${table}/rows?`, "id"),
    );

    test.each([
      ["dense/rows?sort=tie&nulls=last", "tie NULLS LAST, id"],
      ["dense/rows?sort=-skew", "skew DESC, id DESC"],
      ["islands/rows?sort=-tie,skew", "tie DESC, skew, id"],
      ["dense/rows?sort=skew&filter[tie]=7", "skew, id", "tie = 7"],
      ["dense/rows?filter[tie]=3", "id", "tie = 3"],
      ["thinning/rows?filter[n][gt]=170000", "id", "n > 170000"],
      ["dense/rows?filter[id][gt]=239800", "id", "id > 239800"],
    ])("lands within 5 points in %s", expectWithinFive);

    test("reads a small part of the table", async () => {
      const { work } = await workFor(database, db, "dense/rows?sort=tie&percent=63");
      expect(work).toBeGreaterThan(1000);
      expect(work).toBeLessThan(((database.probeCost ?? 1) * ROWS) / 3);
    });

    test("has 0 for the first page and 100 for the last, and is the same each time", async () => {
      expect(await db.page("dense/rows?percent=0&limit=1")).toMatchObject({
        data: [{ n: 1 }],
        links: { prev: null },
      });
      expect(await db.page("dense/rows?percent=100&limit=1")).toMatchObject({
        data: [{ n: ROWS }],
        links: { next: null },
      });
      expect(await db.ids("dense/rows?percent=40")).toEqual(await db.ids("dense/rows?percent=40"));
      expect(await db.page("dense/rows?percent=40&filter[tie]=99")).toMatchObject({
        data: [],
        links: { prev: null, next: null },
      });
    });

    test("refuses what it cannot serve", async () => {
      for (const value of ["-1", "100.1", "", "x", "1e1", "5%25"])
        expectRefused(await db.get(`dense/rows?percent=${value}`), "percent");
      expectRefused(await db.get("a_view/rows?percent=50"), "percent");
      expectRefused(await db.get("dense/rows?percent=50&start=1"), "start");
      expectRefused(await db.get("dense/rows?percent=50&filter[tie]=x"), "filter[tie]");
    });
  });

  describe("a random sample", () => {
    test.each([...TABLES, "a_view"])("reaches every part of %s evenly", async (table) => {
      const { data } = await db.page(`${table}/sample?n=1000&fields=n`);
      expect(new Set(data.map(({ n }) => n)).size).toBe(1000);
      // 100 are expected in each tenth, with a deviation of about 10.
      for (let tenth = 0; tenth < 10; tenth++) {
        const drawn = data.filter(({ n }) => Math.floor(((n - 1) * 10) / ROWS) === tenth).length;
        expect(drawn, `tenth ${tenth}`).toBeGreaterThan(35);
        expect(drawn, `tenth ${tenth}`).toBeLessThan(175);
      }
      expect(countsRun()).toEqual([]);
    });

    test("differs each time, and its rows are real", async () => {
      const [one, two] = [
        (await db.page("dense/sample")).data,
        (await db.page("dense/sample")).data,
      ];
      expect(one).toHaveLength(10);
      expect(one).not.toEqual(two);
      expect((await db.page(`dense/rows?filter[id]=${one[0].id}`)).data).toEqual([one[0]]);
    });

    test("respects filters, and gives all the rows when they are few", async () => {
      const { data } = await db.page("islands/sample?n=200&filter[tie]=3");
      expect(data.map(({ tie }) => tie)).toEqual(Array(200).fill(3));
      const few = await db.page("islands/sample?n=50&filter[n][lte]=3");
      expect(few.data.map(({ n }) => n).sort()).toEqual([1, 2, 3]);
      for (const value of ["0", "1001", "x"])
        expectRefused(await db.get(`dense/sample?n=${value}`), "n");
    });
  });

  describe("an estimate", () => {
    async function expectNear(path, truth, method) {
      const { data } = await db.page(path);
      expect(data, path).toMatchObject({ exact: false, method });
      expect(Math.abs(data.count / truth - 1), path).toBeLessThan(0.2);
    }

    test.each(TABLES)("of %s by sample is near the count, with filters too", async (table) => {
      await expectNear(`${table}/count?mode=sample`, ROWS, "sample");
      await expectNear(`${table}/count?mode=sample&filter[tie]=7`, 180_000, "sample");
      await expectNear(`${table}/count?mode=sample&filter[n][lte]=60000`, 60_000, "sample");
    });

    test("comes from a sample until there are statistics, and then from them", async () => {
      if (!database.hasLiveStatistics)
        await expectNear("thinning/count?mode=estimate", ROWS, "sample");
      await expectNear("composite/count?mode=estimate&filter[tie]=7", 180_000, "sample");
      await db.exec("ANALYZE");
      db.statements.length = 0;
      await expectNear("thinning/count?mode=estimate", ROWS, "statistics");
      await expectNear("composite/count?mode=estimate", ROWS, "statistics");
      expect(countsRun()).toEqual([]);
      await expectNear("dense/count?mode=estimate&filter[tie]=7", 180_000, expect.any(String));
      await expectNear("dense/count?mode=estimate&filter[n][starts_with]=1", 111_111, "sample");
    });

    test.each(["estimate", "sample"])("by %s says that it cannot serve a view", async (mode) => {
      expectRefused(await db.get(`a_view/count?mode=${mode}`), "mode");
      expectRefused(await db.get(`dense/count?mode=${mode}&filter[tie]=x`), "filter[tie]");
    });
  });
});
