import { beforeEach, describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("$name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, body text);
    INSERT INTO t SELECT n, ${database.repeat("é", "CASE WHEN n % 9 = 0 THEN 9000 WHEN n % 4 = 0 THEN 1500 ELSE 100 END")} FROM ${database.series(40)};
    CREATE VIEW v AS SELECT id, body FROM t`,
  );
  const MOST = 4000;
  beforeEach(() => db.configure({ maxPageBytes: MOST }));

  test.each([
    ["t/rows?limit=15", "id"],
    ["t/rows?limit=3", "id"],
    ["t/rows?sort=-body", "body DESC, id DESC"],
    ["v/rows?limit=15", "id"],
  ])("%s loses no row, and no page of several rows is too large", async (path, order) => {
    expect(await db.walkBothWays(path)).toEqual(
      await db.query(`SELECT id, body FROM t ORDER BY ${order}`),
    );
    for (let link = path, before; link;) {
      const { data, links } = await db.page(link);
      if (data.length > 1)
        expect(
          Buffer.byteLength(data.map((row) => JSON.stringify(row)).join("")),
        ).toBeLessThanOrEqual(MOST);
      if (before) expect((await db.ids(links.prev)).at(-1)).toBe(before);
      [link, before] = [links.next, data.at(-1).id];
    }
  });

  test("a numbered page that ends early goes on by cursor", async () => {
    const { meta, links } = await db.page("t/rows?page=1&limit=15");
    expect(meta.ended_early).toBe(true);
    expect(links.next).toMatch(/limit=15&cursor=/);
    expect(await db.walk("t/rows?page=1&limit=15")).toHaveLength(40);
  });

  test("huge rows beyond the page do not leave the database", async () => {
    await db.page("t/rows?limit=40");
    const { statement, options } = db.statements.find((one) => /AS packed/.test(one.statement.sql));
    const [{ packed }] = await db.run(statement, options);
    expect(packed).not.toContain("é".repeat(1000));
    expect(packed).toContain("é".repeat(100));
  });

  test("cut values leave room for a whole page", async () => {
    expect(await db.ids("t/rows?truncate=10")).toHaveLength(40);
  });
});
