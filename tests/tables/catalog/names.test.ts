import { describe, expect, test } from "vitest";
import { quoteName } from "@/lib/schema/names";
import { expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

const TABLES = [
  "q]1",
  "o'k",
  "a/b",
  "a.b",
  'say "hi"',
  "100%",
  "-x",
  "..",
  "Ünï 表",
  "a?b#c",
  "t",
  "select",
];
const COLUMNS = [
  'x"y',
  "a,b",
  "-neg",
  "Price [EUR]",
  "?",
  "$1",
  "o'k",
  "__proto__",
  "c0",
  "json",
  "page",
  "shown",
  "t",
  "hex",
  "a\\b",
  "1",
];

describe.each(databases)("names on $name", (database) => {
  const db = withDatabase(database);

  test("awkward tables all list, open and sort", async () => {
    for (const name of TABLES) {
      await db.exec(
        `CREATE TABLE ${quoteName(name)} ("x""y" integer); INSERT INTO ${quoteName(name)} VALUES (1), (2)`,
      );
    }
    const { data } = await db.page("/api/tables");
    expect(data.map(({ name }) => name).sort()).toEqual(
      TABLES.map((name) => (/[."]/.test(name) ? quoteName(name) : name)).sort(),
    );
    for (const { name, url } of data) {
      expect((await db.page(url)).data.name).toBe(name);
      for (const sort of ['-"x""y"', '-x"y']) {
        expect(await db.walkBothWays(`${url}/rows?limit=1&sort=${sort}`)).toEqual([
          { 'x"y': 2 },
          { 'x"y': 1 },
        ]);
      }
    }
    expect((await db.page("a.b")).data.name).toBe('"a.b"');
    expect((await db.page(encodeURIComponent('"q]1"'))).data.name).toBe("q]1");
  });

  test("awkward columns sort, filter, seek and are chosen", async () => {
    await db.exec(`CREATE TABLE odd (${COLUMNS.map((name) => `${quoteName(name)} text`)});
      INSERT INTO odd VALUES (${COLUMNS.map(() => "'AA'")}), (${COLUMNS.map(() => "'BB'")})`);
    for (const name of COLUMNS) {
      const quoted = encodeURIComponent(quoteName(name));
      const values = async (query) =>
        (await db.walk(`odd/rows?limit=1&${query}`)).map((row) => row[name]);
      expect(await values(`sort=-${quoted}`), name).toEqual(["BB", "AA"]);
      expect(await values(`filter[${quoted}][gte]=B&fields=${quoted}`), name).toEqual(["BB"]);
      expect(await values(`sort=${quoted}&last_${quoted}=AA`), name).toEqual(["BB"]);
    }
  });

  test("SQL in a name or a value is only text", async () => {
    const text = `'; DROP TABLE safe; --`;
    await db.exec(
      `CREATE TABLE safe (id integer PRIMARY KEY, v text); INSERT INTO safe VALUES (1, '''; DROP TABLE safe; --'), (2, 'x')`,
    );
    const encoded = encodeURIComponent(text);
    expect(await db.ids(`safe/rows?filter[v]=${encoded}`)).toEqual([1]);
    expectRefused(await db.get(`safe/rows?sort=${encoded}`), "sort");
    for (const name of [encoded, "%00", "safe%00", "a.b.c"])
      expect((await db.get(`${name}/rows`)).status).toBe(404);
  });

  test("a table of a thousand columns opens", async () => {
    const names = Array.from({ length: 1000 }, (_, i) => `column_${i}`);
    await db.exec(
      `CREATE TABLE wide (${names.map((name) => `${name} integer DEFAULT 7`)}); INSERT INTO wide DEFAULT VALUES`,
    );
    await db.exec("CREATE VIEW wide_view AS SELECT *, 1 AS more FROM wide");
    expect((await db.page("wide_view/rows")).data).toHaveLength(1);
    expect((await db.page("wide/rows")).data).toEqual([
      Object.fromEntries(names.map((name) => [name, 7])),
    ]);
  });
});
