import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";

describe("SQLite", () => {
  const db = withDatabase(sqlite);
  let made = 0;
  async function tableOf(type, values) {
    const name = `typed_${++made}`;
    await db.exec(
      `CREATE TABLE ${name} (id INTEGER PRIMARY KEY, v ${type}); INSERT INTO ${name} (v) VALUES ${values.map((v) => `(${v})`)}`,
    );
    return name;
  }
  const valuesIn = async (path) => (await db.walkBothWays(path)).map(({ v }) => v);
  /** Rewrites a table's definition behind SQLite's back, as a program with its own extensions would leave it. */
  async function redefine(name, from, to) {
    db.connection.unsafeMode(true);
    const [{ schema_version: version }] = await db.query("PRAGMA schema_version");
    await db.exec(`PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, '${from}', '${to}') WHERE name = '${name}';
      PRAGMA schema_version = ${version + 1}; PRAGMA writable_schema = RESET`);
  }

  test("NOCASE text comes in the database's order", async () => {
    const name = await tableOf("TEXT COLLATE NOCASE", ["'Gum'", "'fig'", "'FIG'", "'Fig'"]);
    expect(await valuesIn(`${name}/rows?sort=v&limit=1`)).toEqual(["fig", "FIG", "Fig", "Gum"]);
    await db.exec(
      `CREATE INDEX wrong_collation ON ${name} (v COLLATE BINARY); CREATE VIEW figs AS SELECT v FROM ${name}`,
    );
    expect((await db.page(`${name}/rows?sort=v`)).meta.indexed).toBe(false);
    expect(await valuesIn("figs/rows?limit=1")).toEqual(["FIG", "Fig", "fig", "Gum"]);
  });

  test("a column with no type keeps each value's storage class", async () => {
    const name = await tableOf("", [3, 20, "'3'", "x'01'"]);
    expect(await valuesIn(`${name}/rows?sort=v&limit=1`)).toEqual([3, 20, "3", { base64: "AQ==" }]);
    expect(await db.ids(`${name}/rows?filter[v]=20`)).toEqual([2]);
    expect(await db.ids(`${name}/rows?filter[v]=3`)).toEqual([1, 3]);
  });

  test("a bound on a column with no type is a number wherever there are numbers", async () => {
    const name = await tableOf("", [3, 20, "'3'", "'a'", "'b'"]);
    expect(await db.ids(`${name}/rows?filter[v][lt]=20`)).toEqual([1]);
  });

  test("values are shown as stored, whatever the declared type", async () => {
    const name = await tableOf("DATETIME", [
      "-9e999",
      2.5,
      1700000000000,
      9007199254740991,
      "9007199254740992",
      "9e999",
      "'a' || char(0) || 'b'",
      "'soon'",
    ]);
    expect(await valuesIn(`${name}/rows?sort=v&limit=1`)).toEqual([
      "-Infinity",
      2.5,
      1700000000000,
      9007199254740991,
      "9007199254740992",
      "Infinity",
      "a\0b",
      "soon",
    ]);
    expect(await db.ids(`${name}/rows?filter[v]=soon`)).toEqual([8]);
  });

  test("an INTEGER PRIMARY KEY keeps all 64 bits, and has no extremes where no row matches", async () => {
    const ids = ["-9223372036854775808", -1, 0, 9007199254740991, "9007199254740992"];
    await db.exec(
      `CREATE TABLE rowids (id INTEGER PRIMARY KEY); INSERT INTO rowids VALUES ${ids.map((id) => `(${id})`)}`,
    );
    expect(await db.walkBothWays("rowids/rows?limit=1")).toEqual(ids.map((id) => ({ id })));
    const { data } = await db.page("rowids/summary?column=id&filter[id]=5");
    expect(data).toMatchObject({ count: 0, min: null, max: null });
  });

  test.each([
    ["int_key", "(id INT PRIMARY KEY)"],
    ["descending_key", "(id INTEGER PRIMARY KEY DESC)"],
    ["no_rowid", "(id INTEGER PRIMARY KEY) WITHOUT ROWID"],
  ])("%s: a key that only looks like the rowid may hold anything", async (name, definition) => {
    await db.exec(
      `CREATE TABLE ${name} ${definition}; INSERT INTO ${name} VALUES (1), (2.5), ('a"')`,
    );
    const rows = await db.walkBothWays(`${name}/rows?sort=id&limit=1`);
    expect(rows.map(({ id }) => id)).toEqual([1, 2.5, 'a"']);
  });

  test("any float round-trips", async () => {
    const floats = Array.from({ length: 600 }, (_, i) => Math.sin(i + 1) * 10 ** (i - 300));
    const name = await tableOf("REAL", [0]);
    for (const value of floats)
      db.connection.prepare(`INSERT INTO ${name} (v) VALUES (?)`).run(value);
    expect(await valuesIn(`${name}/rows?sort=v&limit=7`)).toEqual(
      [0, ...floats].sort((a, b) => a - b),
    );
  });

  test("text that looks like JSON or like a blob stays text", async () => {
    await db.exec(`CREATE VIEW made AS SELECT json_array(1) AS a, ':{"hex":"41"}' AS b`);
    expect((await db.page("made/rows")).data).toEqual([{ a: "[1]", b: ':{"hex":"41"}' }]);
  });

  test("a blob is filtered by its base64", async () => {
    const name = await tableOf("BLOB", ["x'fbff'", "x'01'"]);
    expect(await db.ids(`${name}/rows?filter[v]=${encodeURIComponent("+/8=")}`)).toEqual([1]);
  });

  test("a primary key that holds NULLs still gives every row", async () => {
    await db.exec(
      "CREATE TABLE lax (v TEXT PRIMARY KEY); INSERT INTO lax VALUES (NULL), (NULL), (''), ('k')",
    );
    expect(await valuesIn("lax/rows?limit=1")).toEqual([null, null, "", "k"]);
    expect((await db.page("lax/rows")).meta.indexed).toBe(true);
  });

  test.each([
    ["(v TEXT, rowid, _ROWID_)", "keyset"],
    ["(v TEXT, rowid, _rowid_, oid)", "offset"],
    ["(v TEXT PRIMARY KEY DESC) WITHOUT ROWID", "keyset"],
    ["(v TEXT, PRIMARY KEY (v COLLATE RTRIM)) WITHOUT ROWID", "keyset"],
    ["(v TEXT COLLATE NOCASE NOT NULL, PRIMARY KEY (v COLLATE BINARY))", "keyset"],
    ["(v TEXT COLLATE NOCASE, PRIMARY KEY (v COLLATE BINARY)) WITHOUT ROWID", "offset"],
    ["(v ANY, w TEXT AS (v || '!')) STRICT", "keyset"],
  ])("a table defined as %s walks whole", async (definition, paging) => {
    const name = `keyed_${++made}`;
    await db.exec(
      `CREATE TABLE ${name} ${definition}; INSERT INTO ${name} (v) VALUES ('A'), ('a'), ('b')`,
    );
    expect(await valuesIn(`${name}/rows?limit=1`)).toEqual(["A", "a", "b"]);
    expect((await db.page(name)).data.paging).toBe(paging);
  });

  test("a full-text table opens, and its insides are not listed", async () => {
    await db.exec(
      "CREATE VIRTUAL TABLE notes USING fts5(v); INSERT INTO notes VALUES ('b'), ('a')",
    );
    expect(await valuesIn("notes/rows?limit=1")).toEqual(["b", "a"]);
    expect(await valuesIn("notes/rows?limit=1&sort=v")).toEqual(["a", "b"]);
    expect(
      (await db.page("/api/tables")).data.filter(({ name }) => name.startsWith("notes")),
    ).toMatchObject([{ kind: "virtual_table" }]);
  });

  test("an unreadable table explains itself and hides no other", async () => {
    await db.exec(`CREATE TABLE doomed (a); CREATE VIEW orphan AS SELECT a FROM doomed; DROP TABLE doomed;
      CREATE VIRTUAL TABLE exotic USING fts5(a); CREATE TABLE fine (a)`);
    await redefine("exotic", "fts5", "vec0");
    expect((await db.page("/api/tables")).data.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["exotic", "fine", "orphan"]),
    );
    expect((await db.get("orphan/rows")).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining("doomed"),
    });
    expect((await db.get("exotic/rows")).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining("vec0"),
    });
    await db.page("fine/rows");
  });

  // Three times a second apart; the second is 2031-05-06T01:00:01Z.
  describe.each([
    ["TEXT", ["'2031-05-06 01:00:00'", "'2031-05-06 01:00:01'", "'2031-05-06 01:00:02'"]],
    [
      "DATETIME",
      ["'2031-05-06T01:00:00.000Z'", "'2031-05-06T01:00:01.000Z'", "'2031-05-06T01:00:02.000Z'"],
    ],
    [
      "",
      [
        "'2031-05-06T01:00:00.999999+00:00'",
        "'2031-05-06T01:00:01+00:00'",
        "'2031-05-06T01:00:01.6+00:00'",
      ],
    ],
    [
      "TEXT",
      ["'2031-05-06T10:00:00+09:00'", "'2031-05-05T20:00:01-05:00'", "'2031-05-06 01:00:02'"],
    ],
    ["DATETIME", [0, 1, 2].map((second) => `julianday('2031-05-06 01:00:0${second}')`)],
    ["INTEGER", [1935795600, 1935795601, 1935795602]],
    ["DATETIME", [1935795600000, 1935795601000, 1935795602000]],
  ])("times in a %j column as %j", (type, values) => {
    test.each(["2031-05-06T01:00:01Z", "2031-05-06 01:00:01.000", "2031-05-05T21:00:01-04:00"])(
      "compare with %s",
      async (bound) => {
        const name = await tableOf(type, values);
        const ids = (op, time = bound) => db.ids(`${name}/rows?filter[v][${op}]=${time}`);
        expect(
          await Promise.all(["lt", "lte", "eq", "ne", "gte", "gt"].map((op) => ids(op))),
        ).toEqual([[1], [1, 2], [2], [1, 3], [2, 3], [3]]);
        expect(await ids("gte", "2031-05-06T01:00:01.0001Z")).toEqual([3]);
        expect(await ids("gte", "2031-05")).toEqual([1, 2, 3]);
        expect(await ids("in", `${bound}&filter[v][in]=2031-01-01T00:00Z`)).toEqual([2]);
        expectRefused(await db.get(`${name}/rows?filter[v][gte]=2031-02-30`), "filter[v][gte]");
      },
    );
  });

  test("a time names a place in the column's own spelling", async () => {
    const name = await tableOf("TEXT", [
      "'2031-05-06 01:00:00.000'",
      "'2031-05-06 01:00:00.000'",
      "'2031-05-06 02:00:00.000'",
    ]);
    expect(await db.ids(`${name}/rows?sort=v&last_v=2031-05-06T01:00:00Z&last_id=1`)).toEqual([
      2, 3,
    ]);
    expect(await db.ids(`${name}/rows?sort=v&last_v=2031-05-06T01:30:00Z`)).toEqual([3]);
  });

  test("a second spelling deep in a table is compared as a time too", async () => {
    const spelled = (i) => (i > 100 && i <= 200 ? "%Y-%m-%dT%H:%M:%SZ" : "%Y-%m-%d %H:%M:%S");
    const name = await tableOf(
      "TEXT",
      Array.from(
        { length: 300 },
        (_, i) => `strftime('${spelled(i)}', '2031-05-06', '+${i} minutes')`,
      ),
    );
    for (const change of ["", `CREATE INDEX by_time ON ${name} (v)`]) {
      await db.exec(change);
      expect((await db.page(`${name}/count?filter[v][lt]=2031-05-06T04:00:00Z`)).data.count).toBe(
        240,
      );
      expect(await db.ids(`${name}/rows?filter[v]=2031-05-06 02:00`)).toEqual([121]);
    }
  });

  test("a place on a column of times must be a time, or a value that is there", async () => {
    const name = await tableOf("DATETIME", [
      "'2031-05-06T01:00:00Z'",
      "'2031-05-06T01:00:01Z'",
      "'soon'",
    ]);
    for (const bad of ["1580000000", "garbage", "2031-02-30"])
      expectRefused(await db.get(`${name}/rows?sort=v&last_v=${bad}`), "last_v");
    expect(await db.ids(`${name}/rows?sort=-v&last_v=soon`)).toEqual([2, 1]);
    expect(await db.ids(`${name}/rows?sort=v&last_v=2031-05-06T01:00:00.5Z`)).toEqual([2, 3]);
  });

  test.each([
    ["uuid", ["x'01020304'", "x'01020305'", "x'01020306'"], "AQIDBQ=="],
    ["", ["x'01020304'", "x'01020305'", "x'01020306'"], "AQIDBQ=="],
    ["", ["'10'", "'20'", "'30'"], "20"],
    ["BLOB", ["'abcd'", "'bcde'", "'cdef'"], "bcde"],
  ])("a %j column holding %j is asked as it is shown", async (type, values, shown) => {
    const name = await tableOf(type, values);
    const queries = [`filter[v]=${shown}`, `filter[v][lt]=${shown}`, `sort=v&last_v=${shown}`];
    expect(await Promise.all(queries.map((query) => db.ids(`${name}/rows?${query}`)))).toEqual([
      [2],
      [1],
      [3],
    ]);
  });

  test("dates with no time of day are midnight", async () => {
    const name = await tableOf("DATE", ["'2031-05-06'", "'2031-05-07'"]);
    expect(await db.ids(`${name}/rows?filter[v][gte]=2031-05-06T00:00:00Z`)).toEqual([1, 2]);
    expect(await db.ids(`${name}/rows?filter[v][gte]=2031-05-06T00:00:01Z`)).toEqual([2]);
    expect(await db.ids(`${name}/rows?filter[v][lt]=2032`)).toEqual([1, 2]);
  });
});

describe("SQLite in UTF-16", () => {
  const long = "語".repeat(3000);
  const db = withDatabase(
    sqlite,
    `PRAGMA encoding = 'UTF-16le'; CREATE TABLE t (v TEXT NOT NULL PRIMARY KEY, id INTEGER);
     INSERT INTO t VALUES ('b', 1), ('a', 2), ('語', 3), ('😀', 4), ('${long}', 5)`,
  );

  test("walks in the database's order", async () => {
    expect(await db.walkIds("t/rows?limit=1")).toEqual(
      await db.oracle("SELECT id FROM t ORDER BY v"),
    );
    expect((await db.page("t/rows?filter[v]=😀")).data).toEqual([{ v: "😀", id: 4 }]);
  });
});
