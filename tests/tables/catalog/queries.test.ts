import { beforeEach, describe, expect, test } from "vitest";
import { checkQueries } from "@/lib/tables/catalog/check-config";
import { cursorOf, watchLog, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { workFor } from "../../support/work";

const ROWS = 20_000;

describe.each(databases)("queries on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, tie integer, name text, at ${database.types.instant}, doc ${database.types.json});
    INSERT INTO t SELECT n, n * 7 % 3, 'name ' || n, '2030-01-02T03:04:05.123456Z', '{"n": 1}' FROM ${database.series(40)};
    CREATE VIEW by_tie AS SELECT id, name FROM t ORDER BY tie DESC;
    CREATE TABLE big (id integer PRIMARY KEY, n integer); INSERT INTO big SELECT n, n % 7 FROM ${database.series(ROWS)}; ANALYZE`,
  );
  beforeEach(() => void (db.served.settings.allowSql = true));
  const typed = (sql, more = "", route = "/rows") =>
    `/api/sql${route}?${new URLSearchParams({ sql })}&${more}`;
  const rowsOf = async (sql, more) => (await db.page(typed(sql, more))).data;

  describe("saved", () => {
    const queries = {
      keyed: { sql: "SELECT id, n FROM big ORDER BY n -- mine", key: "id" },
      "per tie": { sql: "SELECT tie, count(*) AS total FROM t GROUP BY tie;", sort: "-tie" },
      broken: { sql: "SELECT nope FROM t" },
      misfit: { sql: "SELECT id FROM t", key: "nope" },
    };
    beforeEach(() => db.configure({ queries }));

    test("are listed, and have the routes of a table", async () => {
      const listed = (await db.page("/api/tables")).data.filter(({ kind }) => kind === "query");
      expect(listed.map(({ name }) => name)).toEqual(Object.keys(queries));
      expect((await db.walkBothWays("per%20tie/rows?limit=2")).map(({ tie }) => tie)).toEqual([
        2, 1, 0,
      ]);
      expect((await db.page("keyed")).data).toMatchObject({
        kind: "query",
        paging: "keyset",
        key: ["id"],
      });
      expect((await db.page("keyed/count?filter[n]=0")).data.count).toBe(Math.floor(ROWS / 7));
      expect(await db.page("keyed/export?bom=false&filter[id][lt]=3")).toBe(
        "id,n\r\n1,1\r\n2,2\r\n",
      );
      const [, second] = await db.page("keyed/landmarks?stride=5000");
      expect(await db.ids(`keyed/rows?limit=1&cursor=${second.cursor}`)).toEqual([5001]);
      for (const route of ["sample", "facets?column=n", "summary?column=n"])
        await db.page(`keyed/${route}`);
    });

    test("with a key, a deep page is a seek", async () => {
      const { links } = await db.page("keyed/rows?limit=20&start=15000");
      expect((await workFor(database, db, links.next)).work).toBeLessThan(120);
    });

    test("a broken one is reported by name, and the others work", async () => {
      expect(await checkQueries(db.served)).toEqual([
        expect.stringMatching(/saved query broken.*nope/),
        expect.stringMatching(/queries.misfit.key/),
      ]);
      watchLog();
      expect(await db.get("broken/rows")).toMatchObject({
        status: 422,
        body: { detail: expect.stringMatching(/broken.*nope/) },
      });
      await db.configure({ queries: { t: queries.keyed } });
      await expect(checkQueries(db.served)).rejects.toThrow(/queries.t: a table has this name/);
    });
  });

  test.each([
    ["\uFEFFSELECT 1 AS a;", [{ a: 1 }]],
    ["/* ; */ -- (\nselect 1 AS a ; ; -- done", [{ a: 1 }]],
    [
      "WITH w AS (SELECT 2 AS a) SELECT a FROM w UNION SELECT 1 ORDER BY 1 DESC",
      [{ a: 2 }, { a: 1 }],
    ],
    ...(database.lacks?.includes("VALUES")
      ? []
      : [["VALUES (3), (1), (2)", [{ column1: 3 }, { column1: 1 }, { column1: 2 }]]]),
    [`SELECT '? $1 :a ;)'' --' AS "a;?"`, [{ "a;?": "? $1 :a ;)' --" }]],
    ["SELECT id FROM t ORDER BY tie, id DESC LIMIT 2 OFFSET 1", [{ id: 36 }, { id: 33 }]],
    [
      "SELECT a.id, b.id, 7 AS id_2 FROM t AS a JOIN t AS b ON b.id = a.id + 1 WHERE a.id = 1",
      [{ id: 1, id_3: 2, id_2: 7 }],
    ],
    ["SELECT id, rank() OVER (ORDER BY id DESC) * 1.5 > 2 AS x FROM t WHERE id < 0", []],
    [
      "SELECT 9007199254740993 AS big, at FROM t LIMIT 1",
      [{ big: "9007199254740993", at: "2030-01-02T03:04:05.123456Z" }],
    ],
  ])("%s", async (sql, rows) => {
    expect(await db.walkBothWays(typed(sql, "limit=1"))).toEqual(rows);
    expect(await db.page(typed(sql, "format=ndjson", "/export"))).toEqual(rows);
  });

  test("columns with no name get different ones, and can be sorted by", async () => {
    const sql = "SELECT id + 1, id + 1 FROM t";
    const names = (await db.page(typed(sql, "", ""))).data.columns.map(({ name }) => name);
    expect(new Set(names).size).toBe(2);
    expect(Object.values((await rowsOf(sql, `sort=-${encodeURIComponent(names[1])}`))[0])).toEqual([
      41, 41,
    ]);
  });

  test.each([
    ["its ORDER BY", () => typed("SELECT id FROM t ORDER BY tie DESC")],
    ["one beside JSON", () => typed("SELECT id, doc FROM t ORDER BY tie DESC", "max_age=60")],
    ["an inner one", () => typed("SELECT id FROM (SELECT * FROM t ORDER BY tie DESC) AS ordered")],
    ["a view's", () => "by_tie/rows?own_order=true"],
  ])("ties in %s lose and repeat no row", async (name, path) => {
    db.served.settings.readAheadRows = 9;
    const ids = await db.walkIds(`${path()}&limit=3`);
    expect(ids.toSorted((a, b) => a - b)).toEqual(await db.oracle("SELECT id FROM t ORDER BY id"));
    expect(ids.map((id) => (id * 7) % 3)).toEqual(
      await db.column("SELECT tie FROM t ORDER BY tie DESC"),
    );
    const kept = ids.filter((id) => id > 20);
    const filtered = await db.walkIds(`${path()}&limit=3&filter[id][gt]=20`);
    // Where the server itself breaks an inner ORDER BY's ties, a filter may change how.
    const tiesAlike = (list) => list.map((id) => (id * 7) % 3);
    if (name === "an inner one" && database.dropsSubqueryOrder)
      expect([tiesAlike(filtered), filtered.toSorted()]).toEqual([
        tiesAlike(kept),
        kept.toSorted(),
      ]);
    else expect(filtered).toEqual(kept);
  });

  test("a walk through ties does not depend on where the rows are stored", async () => {
    let id = 0;
    const path = typed("SELECT id FROM t ORDER BY tie", "limit=4");
    const ids = await db.walk(path, "next", () =>
      db.exec(`UPDATE t SET name = name WHERE id = ${++id}`),
    );
    expect(ids).toEqual(await db.query("SELECT id FROM t ORDER BY tie, id"));
  });

  test("a sort, a key or own_order=false takes the place of its order, and its LIMIT still holds", async () => {
    const sql = "SELECT id FROM t ORDER BY id DESC LIMIT 3";
    for (const more of ["sort=id", "own_order=false", "key=id&sort=id"])
      expect(await db.walkIds(typed(sql, `limit=2&${more}`))).toEqual([38, 39, 40]);
    expect((await db.page(typed("SELECT id FROM t", "key=id"))).meta.paging).toBe("keyset");
    expect((await db.page(typed(sql, "key=id"))).meta.paging).toBe("offset");
    expect((await db.page(typed(sql, "", "/count"))).data.count).toBe(3);
    expect(await db.ids("by_tie/rows?limit=2")).toEqual([1, 2]);
  });

  test("a query with a key is told how it can be followed", async () => {
    const path = typed("SELECT id FROM t ORDER BY id", "key=id&follow=true");
    expect((await db.get(path)).body.detail).toMatch(/Give a sort/);
    expect((await db.page(`${path}&sort=id`)).meta.caught_up).toBe(true);
  });

  test("its first page reads no more than it shows", async () => {
    const ordered = database.dropsSubqueryOrder ? [] : ["SELECT * FROM big ORDER BY id DESC"];
    for (const sql of ["SELECT * FROM big", ...ordered])
      expect((await workFor(database, db, typed(sql, "limit=20"))).work, sql).toBeLessThan(120);
  });

  test("a cursor and a count belong to one query", async () => {
    const { links } = await db.page(typed("SELECT id FROM t", "limit=2"));
    expect(
      (await db.get(typed("SELECT id FROM big", `cursor=${cursorOf(links.next)}`))).status,
    ).toBe(400);
    for (const [table, count] of [
      ["t", 40],
      ["big", ROWS],
    ])
      expect(
        (await db.page(typed(`SELECT id FROM ${table}`, "max_age=60", "/count"))).data.count,
      ).toBe(count);
  });

  test.each([
    ["SELECT '😀', nope FROM t", /nope/, 13],
    ["SELECT id FROM nowhere", /nowhere/, 16],
    ["SELECT id FROM t WHERE", /syntax error at end/, 18],
    ["SELECT id FROM t WHERE 1 ) AS x, (SELECT 1", /closes nothing/, 26],
    ["SELECT (1", /never closed/, 8],
    ["SELECT 'a''", /never closed/, 8],
    ["SELECT 1 /* a", /never closed/, 10],
    ["SELECT $1", /no value/, 8],
    ["SELECT 1; DELETE FROM t", /one statement/, 9],
    ["DELETE FROM t", /only a query/, 1],
    ["ATTACH ':memory:' AS other", /only a query/, 1],
    ["-- nothing", /only a query/, undefined],
    ["SELECT '\0'", /NUL/, undefined],
  ])("%j is a 400", async (sql, reason, position) => {
    const { status, body } = await db.get(typed(sql));
    expect([status, body.parameter, body.detail, body.position]).toEqual([
      400,
      "sql",
      expect.stringMatching(reason),
      position,
    ]);
  });

  test.each([
    "WITH gone AS (DELETE FROM t RETURNING id) SELECT * FROM gone",
    "WITH one AS (SELECT 1) DELETE FROM t RETURNING id",
    "SELECT * INTO copy FROM t",
    "SELECT load_extension('none')",
    "SELECT abs(-9223372036854775807 - id) FROM t",
  ])("%s is refused by the database, and changes nothing", async (sql) => {
    for (const route of ["/rows", "/export"])
      expect((await db.get(typed(sql, "", route))).status).toBe(400);
    expect(await db.oracle("SELECT id FROM t")).toHaveLength(40);
  });

  test("without the flag every route is a 403", async () => {
    db.served.settings.allowSql = false;
    for (const path of [
      typed("SELECT 1"),
      typed("SELECT 1", "", ""),
      typed("SELECT 1", "", "/export"),
      "t/statement",
    ])
      expect((await db.get(path)).status, path).toBe(403);
  });

  test.each([
    "t/rows?",
    "t/rows?filter[name][contains]=e 1&any[g][tie]=1&any[g][name]=o'\\&sort=-tie&fields=id,doc.n",
    "t/rows?filter[at][during]=2030&q=2",
    ...(database.dropsSubqueryOrder ? [] : ["by_tie/rows?own_order=true"]),
  ])("%s opens as SQL that gives the same rows", async (path) => {
    const { sql } = (await db.page(path.replace("/rows", "/statement"))).data;
    expect(await rowsOf(sql), sql).toEqual((await db.page(path)).data);
  });

  test.runIf(database.name === "MySQL")("a whole number is written as it was given", async () => {
    const { sql } = (await db.page("t/statement?filter[id][gt]=-5")).data;
    expect(sql).toContain("`id` > -5");
  });
});
