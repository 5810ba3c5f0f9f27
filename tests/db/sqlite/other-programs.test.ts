// Files that other builds of SQLite wrote.
import { beforeAll, describe, expect, test } from "vitest";
import { expectLasting, watchLog, withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";

describe("a collation that only another program defines", () => {
  const db = withDatabase(
    sqlite,
    `CREATE TABLE contacts (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE, town TEXT, seen TEXT COLLATE NOCASE, filler TEXT);
     INSERT INTO contacts SELECT n, char(iif(n % 2, 97, 65) + n % 3), 'x', '2031-05-0' || n, '' FROM ${sqlite.series(6)};
     CREATE INDEX by_name ON contacts (name); CREATE INDEX by_town ON contacts (town, name);
     CREATE VIEW names AS SELECT name, id FROM contacts`,
  );
  beforeAll(async () => {
    db.connection.unsafeMode(true);
    await db.exec(`PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'LOCALIZED');
      PRAGMA schema_version = 100; PRAGMA writable_schema = RESET`);
  });
  const BINARY = "name COLLATE BINARY";
  const oracle = (rest) => db.oracle(`SELECT id FROM contacts NOT INDEXED ${rest}`);

  test("its column is counted, sorted and filtered in binary order", async () => {
    expect((await db.page("contacts/count")).data.count).toBe(6);
    expect(await db.walkIds("contacts/rows?sort=name&limit=2")).toEqual(
      await oracle(`ORDER BY ${BINARY}, id`),
    );
    expect(await db.ids("contacts/rows?sort=id&filter[name][gte]=a")).toEqual(
      await oracle(`WHERE ${BINARY} >= 'a'`),
    );
    expect(await db.ids("contacts/rows?filter[name]=a")).toEqual([3]);
    expect(await db.ids("contacts/rows?sort=id&q=a")).toEqual([3, 6]);
    expect((await db.page("contacts/facets?column=name")).data).toHaveLength(6);
    expect((await db.page("contacts/landmarks?sort=name&stride=2")).at(-1).count).toBe(6);
    expect(await db.ids("contacts/rows?sort=name&percent=60&limit=1")).toEqual([3]);
    expect(await db.ids("contacts/sample")).toHaveLength(6);
    expect(
      (await db.page("contacts")).data.columns.find((column) => column.name === "name").note,
    ).toMatch(/LOCALIZED.*binary order/);
  });

  test("a view of its column, which SQLite cannot open, is refused with the cause", () =>
    expectLasting(db, "names/rows", /no such collation sequence: LOCALIZED/));

  test("no index that holds it is used, and the advice makes one that can be", async () => {
    expect(await db.walkIds("contacts/rows?sort=town&limit=4")).toEqual([1, 2, 3, 4, 5, 6]);
    expect((await db.page("contacts/count?filter[town]=x&up_to=3")).data.count).toBe(3);
    expect((await db.page("contacts/calendar?column=seen&unit=day")).data).toHaveLength(6);
    const { meta } = await db.page("contacts/rows?sort=name");
    expect(meta.indexed).toBe(false);
    await db.exec(meta.advice);
    expect((await db.page("contacts/rows?sort=name")).meta.indexed).toBe(true);
    expect(await db.walkIds("contacts/rows?sort=name&limit=2")).toEqual(
      await oracle(`ORDER BY ${BINARY}, id`),
    );
  });
});

describe("a view with a string in double quotes", () => {
  const db = withDatabase(
    sqlite,
    `CREATE TABLE t (id INTEGER PRIMARY KEY, ok TEXT, secret TEXT); INSERT INTO t VALUES (1, 't', ''), (2, 'f', ''), (3, 'it''s', '');
     CREATE VIEW good AS SELECT "t"."id" FROM t AS "t" WHERE "ok" = "t" OR ok = "it's" OR secret = 'x';
     CREATE TRIGGER add_good INSTEAD OF INSERT ON good BEGIN INSERT INTO t VALUES (new.id, 't', ''); END;
     CREATE VIEW over AS SELECT * FROM good`,
  );

  test("is not quoted where the config hides something", async () => {
    await db.configure({ tables: { t: { hiddenColumns: ["secret"] } } });
    const log = watchLog();
    expect((await db.get("good/rows")).text).toMatch(/^(?!.*secret).*withheld/);
    expect(log).toEqual([expect.stringContaining("CREATE VIEW good")]);
  });

  test("is refused with the statement that mends it", async () => {
    await expectLasting(db, "over/rows", /CREATE VIEW good .* "ok" = 't' OR ok = 'it''s'/);
    await db.exec((await db.get("good/rows")).body.meta.advice);
    expect(await db.ids("over/rows")).toEqual([1, 3]);
    // Its trigger is still there.
    await db.exec("INSERT INTO good VALUES (4)");
    expect(await db.ids("over/rows")).toEqual([1, 3, 4]);
  });
});
