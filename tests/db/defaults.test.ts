import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Database } from "@/lib/db/database";
import { connectorFor } from "@/lib/db/open";
import { describeTable } from "@/lib/tables/catalog/describe";
import { NO_FIELDS, rowsFor } from "@/lib/tables/features/search-engine/hits";
import { expectRefused, withDatabase } from "../support/api";
import { databases } from "../support/databases";

// This is what a new database has on its first day.
describe.each(databases)("$name with no optional feature", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, v integer, name text);
     INSERT INTO t SELECT n, nullif(n % 4, 0), 'name ' || n FROM ${database.series(25)};
     CREATE TABLE long (id integer PRIMARY KEY, v text);
     INSERT INTO long SELECT n, '${"x".repeat(1500)}' || (n % 2) FROM ${database.series(4)}`,
  );
  beforeAll(async () => {
    const { dialect, runner } = await (await connectorFor(db.url)).connect(db.url);
    db.served.database = new Database({ ...dialect, features: undefined }, runner);
  });
  afterAll(() => db.served.database.close());

  test("walks, searches and counts exactly, and gives no advice", async () => {
    const path = "t/rows?sort=-v&limit=4&q=name+1";
    const expected = await db.oracle(
      "SELECT id FROM t WHERE name LIKE '%1%' ORDER BY v DESC, id DESC",
    );
    expect(await db.walkIds(path)).toEqual(expected);
    expect((await db.page("t/count?q=name+1")).data.count).toBe(expected.length);
    expect((await db.page(path)).meta).not.toHaveProperty("advice");
    expect(await db.walkIds("long/rows?sort=v&limit=1")).toEqual([2, 4, 1, 3]);
  });

  test.each(["id", "v"])("finds landmarks in the order of %s", async (column) => {
    const ids = await db.oracle(`SELECT id FROM t ORDER BY ${column}, id`);
    const lines = await db.page(`t/landmarks?sort=${column}&stride=10`);
    expect(lines.pop().count).toBe(25);
    const opened = lines.map(({ cursor }) =>
      db.ids(`t/rows?sort=${column}&limit=1&cursor=${cursor}`),
    );
    expect(await Promise.all(opened)).toEqual([[ids[0]], [ids[10]], [ids[20]]]);
  });

  test("finds a search engine's rows in its order, and leaves out those that are gone", async () => {
    const list = { table: await describeTable(db.served, "t") };
    const hits = ["7", "99", "3", "12"].map((key) => ({ key }));
    const rows = await rowsFor(db.served, list, hits, { ...NO_FIELDS, fields: list.table.key });
    expect(rows.map(({ hit, json }) => [hit.key, JSON.parse(json).id])).toEqual([
      ["7", 7],
      ["3", 3],
      ["12", 12],
    ]);
  });

  test("gives random rows, and refuses what needs a sample or a calendar", async () => {
    expect((await db.page("t/sample?n=5")).data).toHaveLength(5);
    expectRefused(await db.get("t/rows?percent=50"), "percent");
    expectRefused(await db.get("t/count?mode=estimate"), "mode");
    expectRefused(await db.get("t/calendar?column=v"), "column");
  });
});
