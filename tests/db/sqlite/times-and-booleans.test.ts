import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";
import { workFor } from "../../support/work";

const db = withDatabase(sqlite);
let made = 0;

/** `value` is SQL in the row number `n`. */
async function tableOf(type, rows, value, index = "v") {
  const name = `t${++made}`;
  await db.exec(`CREATE TABLE ${name} (id INTEGER PRIMARY KEY, shop integer, v ${type});
    INSERT INTO ${name} SELECT n, n % 2, ${value} FROM ${sqlite.series(rows)};
    ${index && `CREATE INDEX ${name}_v ON ${name} (${index})`}`);
  return name;
}

describe("times", () => {
  // Row n is n hours after this, so row 1,000 is 2025-03-11T10:00:00Z.
  const START = Date.parse("2025-03-11T10:00:00Z") / 1000 - 1000 * 3600;
  const SECONDS = `(${START} + n * 3600)`;
  const text = (format, hours = 0) =>
    `strftime('${format}', ${SECONDS} + ${hours * 3600}, 'unixepoch')`;

  test.each([
    ["an offset with no colon", text("%Y-%m-%dT%H:%M:%S+0000")],
    ["Go's", text("%Y-%m-%d %H:%M:%S +0000 UTC")],
    [
      "Go's, with a zone and a monotonic reading",
      text("%Y-%m-%d %H:%M:%S.000 +0530 IST m=+0.001", 5.5),
    ],
    ["Ruby's", text("%Y-%m-%d %H:%M:%S UTC")],
    ["Java's", text("%Y-%m-%dT%H:%M-05:00[America/New_York]", -5)],
    ["whole minutes", text("%Y-%m-%dT%H:%MZ")],
    ["a decimal comma", text("%Y-%m-%d %H:%M:%S,000")],
    ["slashes", text("%Y/%m/%d %H:%M:%S+02", 2)],
    ["Unix microseconds", `${SECONDS} * 1000000`],
    ["Unix nanoseconds", `${SECONDS} * 1000000000`],
    [
      "a summer in the middle",
      `iif(n BETWEEN 500 AND 1500, ${text("%Y-%m-%d %H:%M:%S+01:00", 1)}, ${text("%Y-%m-%d %H:%M:%S+00:00")})`,
    ],
    [
      "milliseconds, and then text",
      `iif(n <= 1000, ${SECONDS} * 1000, ${text("%Y-%m-%dT%H:%M:%S.000+00:00")})`,
    ],
  ])("%s filter by their instant", async (_, value) => {
    for (const index of ["v", ""]) {
      const name = await tableOf("DATETIME", 2000, value, index);
      const count = async (op, time) =>
        (await db.page(`${name}/count?filter[v][${op}]=${time}`)).data.count;
      const counts = (time) =>
        Promise.all(["lt", "lte", "eq", "gte", "gt"].map((op) => count(op, time)));
      expect(await counts("2025-03-11T10:00:00Z")).toEqual([999, 1000, 1, 1001, 1000]);
      expect(await counts("2025-03-11T10:00:00.25Z")).toEqual([1000, 1000, 0, 1000, 1000]);
      const { data } = await db.page(
        `${name}/calendar?column=v&unit=day&from=2025-03-11&to=2025-03-13&include_total=true`,
      );
      expect(data.map((day) => day.count)).toEqual([24, 24]);
    }
  });

  test.each([text("%Y-%m-%dT%H:%M:%S+0000"), text("%Y-%m-%d %H:%M:%S.5 +0000 UTC")])(
    "%s is found by a seek, and given as it is stored",
    async (value) => {
      const name = await tableOf("TEXT", 2000, value);
      const { page, work } = await workFor(
        sqlite,
        db,
        `${name}/rows?sort=v&limit=3&filter[v][gte]=2025-03-11T10:00:00Z`,
      );
      expect(page.data).toEqual(await db.query(`SELECT * FROM ${name} WHERE id >= 1000 LIMIT 3`));
      expect(work).toBeLessThan(200);
    },
  );
});

describe("booleans", () => {
  test.each([
    ["boolean", "'t'", "'f'"],
    ["BOOL", "'TRUE'", "'FALSE'"],
    ["boolean COLLATE NOCASE", "'True'", "'False'"],
    ["boolean", "-1", "0"],
    ["CHAR(1)", "'Y'", "'N'"],
    ["TEXT", "'1'", "'0'"],
    ["", "1", "0"],
  ])("a %j column of %s and %s answers to true and false, by a seek", async (type, yes, no) => {
    const name = await tableOf(type, 3000, `iif(n % 1000 = 0, ${yes}, ${no})`, "shop, v");
    const { page, work } = await workFor(sqlite, db, `${name}/rows?filter[v]=true&filter[shop]=0`);
    expect(page.data).toEqual(await db.query(`SELECT * FROM ${name} WHERE v = ${yes}`));
    expect([page.meta.indexed, work < 100]).toEqual([true, true]);
    expect((await db.page(`${name}/count?filter[v]=false`)).data.count).toBe(2997);
  });

  test("a column that changed its spelling answers in both", async () => {
    const name = await tableOf(
      "boolean",
      4,
      "CASE n WHEN 1 THEN 't' WHEN 2 THEN 'f' ELSE n % 2 END",
    );
    expect(await db.walkIds(`${name}/rows?filter[v]=true&limit=1`)).toEqual([1, 3]);
    expect(await db.ids(`${name}/rows?filter[v]=t`)).toEqual([1]);
  });

  test("a blank does not hide a pair", async () => {
    const name = await tableOf("varchar(1)", 3, "substr('YN', n, 1)");
    expect(await db.ids(`${name}/rows?filter[v]=true`)).toEqual([1]);
  });

  test("among other words, t and yes are only words", async () => {
    const name = await tableOf(
      "TEXT",
      4,
      "CASE n WHEN 1 THEN 't' WHEN 2 THEN 'yes' WHEN 3 THEN 'true' ELSE 'maybe' END",
    );
    expect(await db.ids(`${name}/rows?filter[v]=true`)).toEqual([3]);
  });
});

test("a word that could be base64 is still one value to an index, and to advice", async () => {
  const name = await tableOf("TEXT", 10, "'open'", "");
  const { meta } = await db.page(`${name}/rows?filter[v]=open&sort=shop`);
  expect(meta.advice).toContain('("v", "shop", "id")');
  await db.exec(meta.advice);
  expect((await db.page(`${name}/rows?filter[v]=open&sort=shop`)).meta.indexed).toBe(true);
});

test("a blob or invalid text among text names its own place", async () => {
  const name = await tableOf(
    "TEXT",
    5,
    "CASE n WHEN 3 THEN CAST(x'7ae9' AS TEXT) WHEN 4 THEN x'01' WHEN 5 THEN x'02' ELSE 'b' END",
  );
  expect(await db.ids(`${name}/rows?sort=v&last_v=AQ==`)).toEqual([5]);
  expect(await db.ids(`${name}/rows?sort=v&start=z\uFFFD`)).toEqual([3, 4, 5]);
});

test("a real is shown in the shortest spelling that reads back the same", async () => {
  const reals = [
    "3456789012.34567",
    "0.1",
    "0.30000000000000004",
    "7.0",
    "1e+300",
    "5e-324",
    "1.7976931348623157e+308",
  ];
  await db.exec("CREATE TABLE reals (v REAL)");
  for (const real of reals) db.connection.prepare("INSERT INTO reals VALUES (?)").run(Number(real));
  const lines = reals.map((real) => `{"v":${real}}`);
  expect((await db.get("reals/rows?envelope=false")).text).toBe(`[${lines}]`);
  expect((await db.get("reals/export?format=ndjson")).text).toBe(`${lines.join("\n")}\n`);
  expect((await db.get("reals/facets?column=v")).text).toContain(":3456789012.34567,");
});

describe("untidy times", () => {
  const BOUND = "2025-03-11T00:00:00Z";
  // Row 1 is blank, and row 3 is the bound.
  const seconds = `(${Date.parse(BOUND) / 1000} + (n - 3) * 3600)`;

  test.each([
    ["datetime", seconds],
    ["text", seconds],
    ["text", `${seconds} * 1000`],
    ["datetime", `strftime('%Y-%m-%dt%H:%M:%Sz', ${seconds}, 'unixepoch')`],
  ])("in a %s column of %s, a blank is on neither side of a bound", async (type, value) => {
    const name = await tableOf(type, 4, `iif(n = 1, '', ${value})`);
    const found = ["lt", "eq", "gte", "gt"].map((op) =>
      db.ids(`${name}/rows?filter[v][${op}]=${BOUND}`),
    );
    expect(await Promise.all(found)).toEqual([[2], [3], [3, 4], [4]]);
    // A page starts at the bound, and goes on in the stored order, where a blank follows all numbers.
    const sorted = await db.oracle(`SELECT id FROM ${name} ORDER BY v`);
    expect(await db.ids(`${name}/rows?sort=v&start=${BOUND}`)).toEqual(
      sorted.slice(sorted.indexOf(3)),
    );
  });

  test.each(["datetime", "text"])("a %s column may mix seconds and milliseconds", async (type) => {
    const name = await tableOf(type, 6, `${seconds} * iif(n % 2, 1, 1000)`);
    const found = ["lt", "eq", "gte"].map((op) => db.ids(`${name}/rows?filter[v][${op}]=${BOUND}`));
    expect(await Promise.all(found)).toEqual([[1, 2], [3], [3, 4, 5, 6]]);
  });

  test("a calendar counts seconds and milliseconds together", async () => {
    const name = await tableOf("datetime", 6, `${seconds} * iif(n % 2, 1, 1000)`);
    const { data } = await db.page(`${name}/calendar?column=v&unit=day&include_total=true`);
    expect(data.map(({ from, count }) => [from, count])).toEqual([
      ["2025-03-10T00:00:00Z", 2],
      [BOUND, 4],
    ]);
  });

  test("one date in January 1970 among milliseconds is not taken for seconds", async () => {
    const name = await tableOf("datetime", 20, `iif(n = 1, 2000000000, ${seconds} * 1000)`);
    expect(await db.ids(`${name}/rows?filter[v][lt]=${BOUND}`)).toEqual([1, 2]);
  });

  test.each([
    ["datetime", "'2025-03-11 03:00:00 PM'", []],
    ["text", "'2025-03-11 3:00 pm'", []],
    ["datetime", "'2025-03-11 20:00:00 PST'", ["2025-03-11 19:00:00"]],
  ])("a %s column of %s takes only bounds that its text sorts by", async (type, value, local) => {
    const name = await tableOf(type, 1, value);
    for (const bound of ["2025-03-11", value.slice(1, -1), ...local])
      expect(await db.ids(`${name}/rows?filter[v][gte]=${bound}`), bound).toEqual([1]);
    for (const bound of [BOUND, ...(local.length > 0 ? [] : ["2025-03-11 12:00:00"])])
      expectRefused(await db.get(`${name}/rows?filter[v][gte]=${bound}`), "filter[v][gte]");
  });

  test.each(["'Tue, 11 Mar 2025 06:00:00 GMT'", "'20250311T060000Z'", "'2025:03:11 06:00:00'"])(
    "a bound on %s is refused, since no comparison would be right",
    async (value) => {
      const name = await tableOf("datetime", 2, value);
      expectRefused(await db.get(`${name}/rows?filter[v][gte]=${BOUND}`), "filter[v][gte]");
    },
  );
});
