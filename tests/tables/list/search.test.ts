import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cursorOf, expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

const q = (text) => `q=${encodeURIComponent(text)}`;
const TYPED = [
  '"',
  "'",
  "(",
  "[a",
  "*",
  "%",
  "_",
  "OR",
  "red OR blue",
  "NOT red",
  "-red",
  "red*",
  "\\",
  "a\\",
  "!",
  ":",
  "&|",
  "NEAR(a b)",
  "title:red",
  "^red",
  "{a}",
  '"red blue"',
  "\0",
  "😀",
  "é".repeat(1500),
];

describe.each(databases)("search with no index on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, title text, body varchar(80), n integer, secret text);
     INSERT INTO t VALUES (1, 'Red apple', 'from KÖLN', 5, 'zebra'), (2, 'blue', 'a RED door', 5, NULL),
       (3, NULL, 'bored', NULL, NULL), (4, '50% off', 'a\\b "x" (y) [a*', 77, NULL), (5, 'red or blue', NULL, 1, NULL), (6, '500', '', 2, 'red');
     CREATE VIEW v AS SELECT id, title FROM t;
     CREATE TABLE numbers (id integer PRIMARY KEY); INSERT INTO numbers VALUES (1);
     CREATE TABLE wide (id integer PRIMARY KEY, ${Array.from({ length: 300 }, (_, i) => `c${i} text`)});
     INSERT INTO wide (id, c0, c299) VALUES (1, 'red', 'blue'), (2, 'red', NULL)`,
  );

  test.each([
    ["red", [1, 2, 3, 5, 6]],
    ["  BLUE   red ", [2, 5]],
    ["köln apple", [1]],
    ["50%", [4]],
    ["r_d", []],
    ["a\\b", [4]],
    ['"x" [a*', [4]],
    ["red OR blue", [2, 5]],
    ["77", []],
    [" ", [1, 2, 3, 4, 5, 6]],
  ])("%j finds %j", async (text, ids) => {
    expect(await db.walkIds(`t/rows?${q(text)}&limit=1`)).toEqual(ids);
    expect((await db.page(`t/count?${q(text)}`)).data.count).toBe(ids.length);
    expect((await db.page(`t/export?${q(text)}&format=ndjson`)).map(({ id }) => id)).toEqual(ids);
  });

  test("it keeps the order and the filters", async () => {
    expect(await db.walkIds("t/rows?q=red&sort=-n&filter[id][lt]=6&limit=1")).toEqual(
      await db.oracle("SELECT id FROM t WHERE id IN (1, 2, 3, 5) ORDER BY n DESC, id DESC"),
    );
    expect((await db.page("t/rows?q=red")).meta.search).toEqual({
      method: "scan",
      ranked: false,
      cut_off: false,
    });
  });

  test("it works on a view, a wide table and a table with no text", async () => {
    expect(await db.walkIds("v/rows?q=red&limit=1")).toEqual([1, 5]);
    expect(await db.ids("wide/rows?q=blue+red")).toEqual([1]);
    expect(await db.ids("numbers/rows?q=1")).toEqual([]);
  });

  test("hidden columns are not searched, and columns narrows the rest", async () => {
    await db.configure({ tables: { t: { hiddenColumns: ["secret"] } } });
    expect(await db.ids("t/rows?q=zebra")).toEqual([]);
    expect(await db.ids("t/rows?q=red")).toEqual([1, 2, 3, 5]);
    await db.configure({ tables: { t: { search: { columns: ["title"], exact: "title" } } } });
    expect(await db.walkIds("t/rows?q=red&limit=1")).toEqual([1, 5]);
    expect(await db.walkIds("t/rows?q=BLUE&limit=1")).toEqual([2, 5]);
  });

  test("too many words are refused", async () => {
    expectRefused(await db.get(`t/rows?${q("a ".repeat(51))}`), "q");
  });
});

describe.each(databases)("search through an index on $name", (database) => {
  const ranked = (word) => database.rankedMatches("docs", ["title", "body"], word);
  const db = withDatabase(
    database,
    `CREATE TABLE docs (id integer PRIMARY KEY, title text, body text, n integer);
     INSERT INTO docs SELECT n, CASE WHEN n = 77 THEN 'RED' WHEN n % 4 = 0 THEN 'blue door' ELSE 'grey door' END,
       substr('red red red red ', 1, 4 * (n % 5)) || substr('x x x x x x x x x x x x x ', 1, 2 * (n % 13)) || 'bored 5%', n % 7
     FROM ${database.series(200)};
     ${database.fullTextIndex("docs", ["title", "body"])}`,
  );

  test("results come by relevance, through equal ranks, both ways", async () => {
    const ids = await db.oracle(ranked("red"));
    expect(ids).toHaveLength(160);
    for (const limit of [1, 7])
      expect(await db.walkIds(`docs/rows?q=Red&limit=${limit}`)).toEqual(ids);
    expect((await db.page("docs/rows?q=red")).meta.search).toMatchObject({
      method: "index",
      ranked: true,
    });
    expect((await db.page("docs/count?q=red")).data.count).toBe(160);
    expect((await db.page("docs/export?q=red&format=ndjson")).map(({ id }) => id)).toEqual(ids);
    expect(await db.ids("docs/rows?q=red&page=3&limit=10")).toEqual(ids.slice(20, 30));
    const [, second] = await db.page("docs/landmarks?q=red&stride=50");
    expect(await db.ids(`docs/rows?q=red&limit=2&cursor=${second.cursor}`)).toEqual(
      ids.slice(50, 52),
    );
    expect(await db.ids("docs/rows?q=red&percent=50&limit=1")).toEqual([ids[80]]);
  });

  test("an exact match on the configured column comes first", async () => {
    await db.configure({ tables: { docs: { search: { index: "docs_fts", exact: "title" } } } });
    const ids = await db.oracle(ranked("red"));
    expect(ids[0]).not.toBe(77);
    expect(await db.walkIds("docs/rows?q=red&limit=9")).toEqual([
      77,
      ...ids.filter((id) => id !== 77),
    ]);
  });

  test("a sort and filters go with it", async () => {
    const matching = "FROM docs WHERE id % 5 > 0 AND id % 4 = 0 AND n < 4";
    const path = "docs/rows?q=blue+red&filter[n][lt]=4&limit=3";
    expect(await db.walkIds(`${path}&sort=-n`)).toEqual(
      await db.oracle(`SELECT id ${matching} ORDER BY n DESC, id DESC`),
    );
    expect(await db.walkIds(`${path}&sort=id`)).toEqual(
      await db.oracle(`SELECT id ${matching} ORDER BY id`),
    );
    expect((await db.walkIds(path)).sort()).toEqual(
      (await db.oracle(`SELECT id ${matching}`)).sort(),
    );
    for (const route of [
      "facets?column=n",
      "sample?n=3",
      "count?mode=estimate",
      "count?mode=sample",
    ])
      await db.page(`docs/${route}&q=red`);
    const { data: facets } = await db.page("docs/facets?column=title&q=blue");
    expect(facets).toEqual([{ value: "blue door", count: 50 }]);
    const { data: sample } = await db.page("docs/sample?n=20&fields=title&q=blue");
    expect(sample).toEqual(Array(20).fill({ title: "blue door" }));
    expect((await db.page("docs/count?mode=sample&q=blue")).data.count).toBe(50);
  });

  test("the total of a search is never taken for the table's", async () => {
    expect((await db.page("docs/rows?q=red&include_total=true")).meta.total).toBe(160);
    expect((await db.page("docs/count?max_age=60")).data.count).toBe(200);
  });

  test("it finds whole words, or the beginning of the last one", async () => {
    const count = async (query) => (await db.page(`docs/count?${query}`)).data.count;
    expect(await count("q=blu")).toBe(0);
    expect(await count("q=door+blu&q_prefix=true")).toBe(50);
    expect(await count("q=blu+door&q_prefix=true")).toBe(0);
    expect(await count(q("%"))).toBe(200);
    await db.configure({ tables: { docs: { search: { index: false } } } });
    expect(await count("q=blu")).toBe(50);
  });

  test("what is typed is never an operator", async () => {
    for (const text of [
      "blue OR grey",
      "blue NOT grey",
      "blue | grey",
      "blu*",
      "blu:*",
      "title:blue",
    ])
      expect(await db.ids(`docs/rows?${q(text)}`), text).toEqual([]);
    expect(await db.ids(`docs/rows?${q("-blue !door")}`)).toHaveLength(50);
  });

  test("nothing that is typed is an error", async () => {
    const texts = [
      ...TYPED,
      ...fc.sample(fc.string({ unit: "binary-ascii" }), { seed: 6, numRuns: 40 }),
    ];
    for (const text of texts)
      for (const more of ["", "&q_prefix=true", "&sort=n"])
        await db.page(`docs/rows?${q(text)}${more}`);
  });

  test("a cursor belongs to its search, and no value names a place in it", async () => {
    const { links } = await db.page("docs/rows?q=red&limit=1");
    expectRefused(await db.get(`docs/rows?q=door&cursor=${cursorOf(links.next)}`), "cursor");
    expectRefused(await db.get("docs/rows?q=red&start=5"), "start");
  });

  test("an index never finds the words of a hidden column", async () => {
    await db.configure({ tables: { docs: { hiddenColumns: ["body"] } } });
    expect(await db.ids("docs/rows?q=bored")).toEqual([]);
    expect(await db.ids("docs/rows?q=red")).toEqual([77]);
    expect((await db.get("docs_fts/rows")).status).toBe(404);
  });

  test("a config that names no index is refused", async () => {
    await expect(db.configure({ tables: { docs: { search: "nope" } } })).rejects.toThrow(
      /^tables\.docs\.search\.index: /,
    );
  });
});
