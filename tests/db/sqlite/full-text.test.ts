import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";

describe("other FTS5 tables", () => {
  const db = withDatabase(
    sqlite,
    `CREATE VIRTUAL TABLE own USING fts5(id UNINDEXED, body, tokenize='porter');
     INSERT INTO own VALUES (1, 'running dogs'), (2, 'a cat');
     CREATE TABLE t (id integer PRIMARY KEY, body text); INSERT INTO t VALUES (1, 'foxglove a1'), (2, 'glove b2');
     CREATE VIRTUAL TABLE grams USING fts5(body, content='', tokenize='trigram'); INSERT INTO grams (rowid, body) SELECT * FROM t`,
  );

  test("one that holds its own text searches itself", async () => {
    expect(await db.walkIds("own/rows?q=runs")).toEqual([1]);
  });

  test("a contentless one is used once it is named", async () => {
    expect((await db.page("t")).data.search.method).toBe("scan");
    await db.configure({ tables: { t: { search: "grams" } } });
    expect((await db.page("t")).data.search.method).toBe("index");
    expect(await db.ids("t/rows?q=love+a1")).toEqual([1]);
  });

  test("one that is named for a table, or names it in any case, is hidden with it", async () => {
    await db.exec("CREATE VIRTUAL TABLE loud USING fts5(body, content='T', content_rowid='id')");
    const statuses = () =>
      Promise.all(["grams", "loud"].map(async (name) => (await db.get(name)).status));
    expect(await statuses()).toEqual([200, 200]);
    await db.configure({ tables: { t: { search: "grams", hidden: true } } });
    expect(await statuses()).toEqual([404, 404]);
    await db.exec("DROP TABLE loud");
  });
});
