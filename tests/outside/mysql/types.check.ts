import { describe, expect, test } from "vitest";
import { expectLasting, expectRefused, withDatabase } from "../../support/api";
import { mysql } from "../../support/databases";
import { isMariaDb } from "../../support/mysql-server";
import { expectFound } from "../../support/shown-values";
import { workFor } from "../../support/work";

const db = withDatabase(mysql);

/** Each type with its stored values, and how the API shows them. */
const TYPES = {
  "bigint unsigned": { "18446744073709551615": "18446744073709551615", "0": 0 },
  "int(5) zerofill": { "7": 7 },
  boolean: { true: 1, "2": 2 },
  "decimal(40, 20)": { "-1.00000000000000000001": "-1.00000000000000000001" },
  float: { "0.7": 0.7, "0.70000005": 0.70000005, "16777216": 16777216, "-1e-30": -1e-30 },
  "float(7, 2)": { "0.7": 0.7, "12345.67": 12345.67 },
  double: {
    "0.30000000000000004e0": 0.30000000000000004,
    "-1.2345678901234567e-300": -1.2345678901234567e-300,
    "1e300": 1e300,
    "5e-324": 5e-324,
  },
  "bit(1)": { "1": 1, "0": 0 },
  "bit(64)": { "18446744073709551615": "18446744073709551615", "3": 3 },
  year: { "0": 0, "2155": 2155 },
  date: {
    "'0000-00-00'": "0000-00-00",
    "'2031-05-00'": "2031-05-00",
    "'2031-05-06'": "2031-05-06",
  },
  "datetime(6)": {
    "'0000-00-00'": "0000-00-00T00:00:00",
    "'2031-05-06 01:00:00.000001'": "2031-05-06T01:00:00.000001",
    "'9999-12-31 23:59:59'": "9999-12-31T23:59:59",
  },
  "timestamp(3) NULL": {
    "'2031-05-06 01:00:00.5'": "2031-05-06T01:00:00.500Z",
    "0": "0000-00-00T00:00:00Z",
  },
  "time(6)": { "'-838:59:59'": "-838:59:59.000000", "'-00:00:00.000001'": "-00:00:00.000001" },
  "enum('z', 'it''s', 'a,b', '2', '1')": {
    "1": "z",
    "2": "it's",
    "3": "a,b",
    "4": "2",
    "5": "1",
    "0": "",
  },
  "set('z', 'a')": { "3": "z,a", "2": "a", "0": "" },
  "binary(2)": { "x'00'": { base64: "AAA=" }, "x'ff01'": { base64: "/wE=" } },
  blob: { "repeat('a', 90)": { base64: "YWFh".repeat(30) } },
  "varchar(9) CHARACTER SET latin1": { "'é'": "é", "'e '": "e ", "'E'": "E" },
  "varchar(9) CHARACTER SET sjis": { "'日本'": "日本", "'a'": "a" },
  text: { "concat('😀\"\\', char(0, 30, 31 USING utf8mb4))": '😀"\\\0\x1e\x1f' },
  json: { '\'{"a": [1, "é"]}\'': { a: [1, "é"] }, "'[]'": [], "'\"s\"'": "s", "'10'": 10 },
  point: { "point(1, 2)": "POINT(1 2)" },
  ...(isMariaDb && {
    uuid: Object.fromEntries(
      ["00000001-0000-1000-8000-000000000002", "00000002-0000-1000-8000-000000000001"].map((id) => [
        `'${id}'`,
        id,
      ]),
    ),
    inet6: { "'::1'": "::1", "'2001:db8::'": "2001:db8::" },
  }),
};

describe.each(Object.entries(TYPES))("%s", (type, shown) => {
  test("is shown exactly, finds itself, and walks as ORDER BY does", async () => {
    const stored = [...Object.keys(shown), "NULL"];
    await db.connection
      .query(`DROP TABLE IF EXISTS t; CREATE TABLE t (id integer PRIMARY KEY, v ${type});
      ${[...stored, ...stored].map((value, i) => `INSERT IGNORE INTO t VALUES (${i}, ${value})`).join(";")}`);
    const { data } = await db.page(`t/rows?limit=${stored.length}`);
    expect(data.map(({ v }) => v)).toEqual([...Object.values(shown), null]);
    expect((await db.page("t/export?format=ndjson")).slice(0, stored.length)).toEqual(data);
    await expectFound(db, "t", "hex(v)");
    if (type === "point") return;
    const value = type === "json" ? "CAST(v AS char) COLLATE utf8mb4_bin" : "v";
    for (const index of /json|text|blob/.test(type) ? [""] : ["", "CREATE INDEX by_v ON t (v)"]) {
      await db.exec(index);
      expect(await db.walkIds("t/rows?sort=v&limit=1")).toEqual(
        await db.oracle(`SELECT id FROM t ORDER BY ${value}, id`),
      );
      expect(await db.walkIds("t/rows?sort=-v&nulls=first&limit=2")).toEqual(
        await db.oracle(`SELECT id FROM t ORDER BY v <=> NULL DESC, ${value} DESC, id DESC`),
      );
    }
  });
});

test("a value that the server would coerce is refused", async () => {
  const bad = {
    integer: ["abc", "1x", "", "0x1", "1e999"],
    double: ["NaN", "1e999"],
    "bit(3)": ["-1", "1.5"],
    year: ["31", "x"],
    date: ["2031-02-30", "soon", "20310506"],
    time: ["839:00:00", "12", "1:61"],
    "enum('a', 'b')": ["c", "1"],
    "set('a')": ["a,b"],
    blob: ["*"],
    json: ["{"],
  };
  await db.connection.query(
    `CREATE TABLE bad (id integer PRIMARY KEY, ${Object.keys(bad).map((type, i) => `c${i} ${type}`)})`,
  );
  for (const [i, values] of Object.values(bad).entries())
    for (const value of values)
      expectRefused(
        await db.get(`bad/rows?filter[c${i}]=${encodeURIComponent(value)}`),
        `filter[c${i}]`,
      );
});

test("a zero date is not NULL, even in a NOT NULL column", async () => {
  await db.exec(
    "CREATE TABLE zero (id integer PRIMARY KEY, v date NOT NULL); INSERT INTO zero VALUES (1, '0000-00-00')",
  );
  expect([
    await db.ids("zero/rows?filter[v][is_null]=true"),
    await db.ids("zero/rows?filter[v][is_null]=false"),
  ]).toEqual([[], [1]]);
});

describe("long text", () => {
  const fill = (length, type = "mediumtext COLLATE utf8mb4_unicode_ci") =>
    db.connection.query(`DROP TABLE IF EXISTS docs;
      CREATE TABLE docs (id integer PRIMARY KEY, v ${type}, KEY (v(10)));
      INSERT INTO docs SELECT n, concat(repeat('x', ${length - 1}), 7 - n) FROM ${mysql.series(6)}`);

  test.each([[250, "tinytext"], [500], [2000], [20_000, "text"], [65_536]])(
    "sorts by all of its %i bytes",
    async (length, type) => {
      await fill(length, type);
      expect(await db.walkIds("docs/rows?sort=v&limit=2&fields=id")).toEqual([6, 5, 4, 3, 2, 1]);
      expect(
        (await db.page("docs/export?sort=v&fields=id&format=ndjson")).map(({ id }) => id),
      ).toEqual([6, 5, 4, 3, 2, 1]);
    },
  );

  test("is refused past 64 KB, but not as a reason to refuse a table with no key", async () => {
    await fill(65_537);
    await expectLasting(db, "docs/rows?sort=v", /longer than 64 KB/);
    await db.exec("CREATE TABLE heap AS SELECT v, id FROM docs");
    expect((await db.walkIds("heap/rows?limit=2&fields=id")).toSorted()).toEqual([
      1, 2, 3, 4, 5, 6,
    ]);
    expect((await db.page("heap")).data.paging).toBe("offset");
  });
});

test("a sort carries large JSON, and rows of uneven sizes keep their order", async () => {
  await db.connection.query(`CREATE TABLE big (id integer PRIMARY KEY, v integer, body json);
    INSERT INTO big SELECT n, n * 7919 % 1000, json_array(repeat('x', IF(n % 150 = 0, 3000000, n * 7919 % 5000))) FROM ${mysql.series(600)};
    CREATE VIEW ordered AS SELECT * FROM big ORDER BY v DESC`);
  const ids = await db.oracle("SELECT id FROM big ORDER BY v DESC");
  const union =
    "SELECT * FROM big WHERE id < 99 UNION ALL SELECT * FROM big WHERE id >= 99 ORDER BY v DESC";
  await db.configure({
    queries: { plain: { sql: "SELECT * FROM big ORDER BY -v" }, united: { sql: union } },
  });
  for (const list of [
    "big/rows?sort=-v",
    ...["ordered", "plain", "united"].map((name) => `${name}/rows?own_order=true`),
  ]) {
    expect(await db.walkIds(`${list}&limit=250`), list).toEqual(ids);
    expect(
      (await db.page(`${list.replace("rows", "export")}&format=ndjson`)).map(({ id }) => id),
      list,
    ).toEqual(ids);
  }
});

test("an ENUM, a BIT and a time seek to a deep page", async () => {
  await db.connection
    .query(`CREATE TABLE deep (id integer PRIMARY KEY, e enum('z', 'a', 'm'), b bit(2), d timestamp(6) NULL, KEY (e), KEY (b), KEY (d));
    INSERT INTO deep SELECT n, nullif(n % 4, 0), n % 3, from_unixtime(1900000000 + n % 5) FROM ${mysql.series(9000)};
    ANALYZE TABLE deep`);
  for (const sort of ["e", "-e", "b", "-d"]) {
    const list = `deep/rows?sort=${sort}&limit=20`;
    const [, { cursor }] = await db.page(`deep/landmarks?sort=${sort}&stride=5100`);
    expect((await workFor(mysql, db, `${list}&cursor=${cursor}`)).work, sort).toBeLessThan(50);
  }
});

test.each(["enum('z', '', 'a')", "enum('z', '😀', 'a')", "set('z', '😀')"])(
  "%s keeps its positions, with the invalid value beside them",
  async (type) => {
    await db.connection
      .query(`DROP TABLE IF EXISTS listed; CREATE TABLE listed (id integer PRIMARY KEY, v ${type});
      INSERT IGNORE INTO listed SELECT n, n % 4 FROM ${mysql.series(400)}`);
    const ids = await db.oracle("SELECT id FROM listed ORDER BY v, id");
    expect(await db.walkIds("listed/rows?sort=v&limit=30")).toEqual(ids);
    const firstAt = async (place) => (await db.ids(`listed/rows?sort=v&limit=1&${place}`))[0];
    const landmarks = (await db.page("listed/landmarks?sort=v&stride=100")).filter(
      ({ cursor }) => cursor,
    );
    expect(await Promise.all(landmarks.map(({ cursor }) => firstAt(`cursor=${cursor}`)))).toEqual(
      [0, 100, 200, 300].map((row) => ids[row]),
    );
    expect(await firstAt("percent=60")).toBe(ids[240]);
    expect(await db.ids("listed/rows?filter[v]=&limit=400")).toEqual(
      await db.oracle("SELECT id FROM listed WHERE octet_length(v) = 0 ORDER BY id"),
    );
  },
);

test("a JSON member past 63 bits is found, walked and added up", async () => {
  const numbers = ["-1", "9223372036854775807", "18446744073709551614", "18446744073709551615"];
  await db.connection.query(`CREATE TABLE wide (id integer PRIMARY KEY, j json);
    INSERT INTO wide VALUES ${numbers.map((n, i) => `(${i}, '{"n": ${n}}')`)}`);
  expect(await db.walkIds("wide/rows?sort=j.n&limit=1")).toEqual([0, 1, 2, 3]);
  expect(await db.ids(`wide/rows?filter[j.n]=${numbers[3]}`)).toEqual([3]);
  expect((await db.page("wide/summary?column=j.n")).data.sum).toBe(
    String(numbers.map(BigInt).reduce((a, b) => a + b)),
  );
});

test("the mean of decimals keeps digits that a double lacks", async () => {
  await db.connection.query(`CREATE TABLE money (id integer PRIMARY KEY, v decimal(30, 2));
    INSERT INTO money VALUES (1, 100000000000000000000.01), (2, 100000000000000000000.02)`);
  const [{ mean }] = await db.connection.query("SELECT avg(v) AS mean FROM money");
  const digits = (text) => text.replace(/0+$/, "");
  expect(digits((await db.page("money/summary?column=v")).data.mean)).toBe(digits(mean));
});
