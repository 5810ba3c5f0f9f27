import { describe, expect, test } from "vitest";
import { cursorOf, expectRefused, openApi, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("order and cursors on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE five (id integer PRIMARY KEY, a integer, b integer);
     INSERT INTO five SELECT n, n, n FROM ${database.series(5)};
     CREATE TABLE twin (id integer PRIMARY KEY, a integer, b integer);`,
  );

  test("deleting the cursor's own row loses nothing", async () => {
    await db.exec(
      `CREATE TABLE gone (id integer PRIMARY KEY); INSERT INTO gone SELECT id FROM five`,
    );
    const { links } = await db.page("gone/rows?limit=2");
    await db.exec("DELETE FROM gone WHERE id = 2");
    const second = await db.page(links.next);
    expect(second.data).toEqual([{ id: 3 }, { id: 4 }]);
    expect(await db.ids(second.links.prev)).toEqual([1]);

    await db.exec("DELETE FROM gone WHERE id = 1");
    expect((await db.page(links.next)).links.prev).toBeNull();
  });

  test("a page whose rows have all gone is empty and leads back", async () => {
    await db.exec(
      `CREATE TABLE tail (id integer PRIMARY KEY); INSERT INTO tail SELECT id FROM five`,
    );
    const { links } = await db.page("tail/rows?limit=3");
    await db.exec("DELETE FROM tail WHERE id > 3");
    const empty = await db.page(links.next);
    expect(empty).toMatchObject({ data: [], links: { next: null } });
    expect(await db.ids(empty.links.prev)).toEqual([1, 2, 3]);
  });

  test("a composite key moves on in its first column", async () => {
    await db.exec(`CREATE TABLE pairs (a integer NOT NULL, b integer NOT NULL, PRIMARY KEY (a, b));
      INSERT INTO pairs VALUES (2, 3), (1, 1), (2, 1), (1, 2)`);
    const { links } = await db.page("pairs/rows?limit=2");
    expect((await db.page(links.next)).data).toEqual([
      { a: 2, b: 1 },
      { a: 2, b: 3 },
    ]);
  });

  test("NULLs keep their end when a filter's index finds the rows", async () => {
    await db.exec(`CREATE TABLE found (id integer PRIMARY KEY, n integer, x integer);
      CREATE INDEX found_n ON found (n); CREATE INDEX found_x ON found (x);
      INSERT INTO found SELECT n, CASE WHEN n > 3 THEN n END, CASE WHEN n <= 6 THEN 1 END FROM ${database.series(300)}`);
    const list = "found/rows?filter[x]=1&sort=n&limit=2";
    expect(await db.walkIds(`${list}&nulls=last`)).toEqual([4, 5, 6, 1, 2, 3]);
    expect(await db.walkIds(`${list}&nulls=first`)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("mixed directions go forwards and back through ties", async () => {
    await db.exec(`CREATE TABLE mixed (id integer PRIMARY KEY, g integer);
      INSERT INTO mixed VALUES (1, 9), (2, 9), (3, 9), (4, 2)`);
    const first = await db.page("mixed/rows?sort=-g,id&limit=2&fields=id");
    const second = await db.page(first.links.next);
    const back = await db.page(second.links.prev);
    expect([first, second, back].map(({ data }) => data.map(({ id }) => id))).toEqual([
      [1, 2],
      [3, 4],
      [1, 2],
    ]);
    expect(back.links.prev).toBeNull();
    expect(second.links.next).toBeNull();
  });

  test("the key follows the last sort column's direction, on page one too", async () => {
    await db.exec(
      `CREATE TABLE ties (id integer PRIMARY KEY, g integer); INSERT INTO ties VALUES (2, 0), (1, 0), (3, 0)`,
    );
    expect(await db.ids("ties/rows?sort=-g")).toEqual([3, 2, 1]);
    expect(await db.ids("ties/rows?sort=g")).toEqual([1, 2, 3]);
  });

  test.each([false, true])(
    "NULLs go first or last in either direction (indexed: %s)",
    async (indexed) => {
      const table = `nulls_${indexed}`;
      await db.exec(`CREATE TABLE ${table} (id integer PRIMARY KEY, v integer);
      INSERT INTO ${table} VALUES (1, 5), (2, NULL), (3, 7), (4, NULL);
      ${indexed ? `CREATE INDEX nulls_v ON ${table} (v, id)` : ""}`);
      const walk = (query) => db.walkIds(`${table}/rows?limit=1&${query}`);
      expect(await walk("sort=v&nulls=first")).toEqual([2, 4, 1, 3]);
      expect(await walk("sort=v&nulls=last")).toEqual([1, 3, 2, 4]);
      expect(await walk("sort=-v&nulls=first")).toEqual([4, 2, 3, 1]);
      expect(await walk("sort=-v&nulls=last")).toEqual([3, 1, 4, 2]);
      expect(await walk("sort=v")).toEqual(
        await db.oracle(`SELECT id FROM ${table} ORDER BY v, id`),
      );
      expect(await walk("sort=-v")).toEqual(
        await db.oracle(`SELECT id FROM ${table} ORDER BY v DESC, id DESC`),
      );
    },
  );

  test("NULL, empty text, the word null and line breaks stay distinct", async () => {
    await db.exec(`CREATE TABLE words (id integer PRIMARY KEY, v text);
      INSERT INTO words VALUES (1, NULL), (2, NULL), (3, ''), (4, 'apple'), (5, 'null'), (6, 'x\ny'), (7, 'x\nz')`);
    const rows = await db.walkBothWays("words/rows?sort=v&nulls=first&limit=1");
    expect(rows.map(({ v }) => v)).toEqual([null, null, "", "apple", "null", "x\ny", "x\nz"]);
  });

  test("keys beyond 2^53 keep their digits", async () => {
    await db.exec(`CREATE TABLE big (id bigint PRIMARY KEY);
      INSERT INTO big VALUES (9007199254740993), (9007199254740994), (9007199254740995)`);
    expect(await db.walkIds("big/rows?limit=1")).toEqual([
      "9007199254740993",
      "9007199254740994",
      "9007199254740995",
    ]);
    expect(await db.ids("big/rows?filter[id]=9007199254740993")).toEqual(["9007199254740993"]);
    expect(await db.ids("big/rows?last_id=9007199254740994")).toEqual(["9007199254740995"]);
  });

  test("floats that tie, or differ in the last bit, come once each", async () => {
    await db.exec(`CREATE TABLE floats (id integer PRIMARY KEY, r real, d double precision);
      INSERT INTO floats VALUES (1, 0.7, 0.30000000000000004), (2, 0.7, 0.3), (3, 0.7, 0.3)`);
    expect(await db.walkBothWays("floats/rows?sort=r&limit=1&fields=id,r")).toEqual(
      [1, 2, 3].map((id) => ({ id, r: 0.7 })),
    );
    const doubles = await db.walkBothWays("floats/rows?sort=d&limit=1");
    expect(doubles.map(({ id, d }) => [id, d])).toEqual([
      [2, 0.3],
      [3, 0.3],
      [1, 0.30000000000000004],
    ]);
    expect(await db.ids("floats/rows?filter[r]=0.7")).toEqual([1, 2, 3]);
  });

  test("a table with no key returns identical rows once each, and shows no row id", async () => {
    await db.exec(`CREATE TABLE bare (v integer); INSERT INTO bare VALUES (1), (1), (NULL), (1)`);
    const [values, paging] = database.rowAddress
      ? [[1, 1, null, 1], "keyset"]
      : [[null, 1, 1, 1], "offset"];
    expect(await db.walkBothWays("bare/rows?limit=1")).toEqual(values.map((v) => ({ v })));
    expect(await db.walkBothWays("bare/rows?limit=1&sort=v&nulls=last")).toEqual(
      [1, 1, 1, null].map((v) => ({ v })),
    );
    expect((await db.page("bare")).data).toMatchObject({ key: [], paging });
  });

  test("with no primary key, only a whole NOT NULL unique index is the key", async () => {
    await db.exec(`CREATE TABLE coded (loose text UNIQUE, part integer NOT NULL, code text NOT NULL);
      CREATE UNIQUE INDEX coded_part ON coded (part) WHERE part > 5;
      CREATE UNIQUE INDEX coded_code ON coded (code);
      INSERT INTO coded VALUES (NULL, 1, 'b'), (NULL, 1, 'a')`);
    expect((await db.page("coded")).data.key).toEqual(["code"]);
    expect((await db.walkBothWays("coded/rows?limit=1")).map(({ code }) => code)).toEqual([
      "a",
      "b",
    ]);
  });

  test("a cursor works on another instance", async () => {
    const { links } = await db.page("five/rows?sort=-a&limit=2");
    const other = await openApi(db.url);
    expect(await other.ids(links.next).finally(other.close)).toEqual([3, 2]);
  });

  test("a cursor from another order or table is refused", async () => {
    const cursor = cursorOf((await db.page("five/rows?sort=a&limit=2")).links.next);
    for (const other of [
      "five/rows?sort=b",
      "five/rows?sort=-a",
      "five/rows?",
      "twin/rows?sort=a",
    ]) {
      expectRefused(await db.get(`${other}&cursor=${cursor}`), "cursor");
    }
    const flipped = await Promise.all(
      ["first", "last"].map((nulls) => db.get(`five/rows?sort=a&nulls=${nulls}&cursor=${cursor}`)),
    );
    expect(flipped.map(({ status }) => status).sort()).toEqual([200, 400]);
  });

  test("a cursor still works with other filters, fields and page size", async () => {
    const cursor = cursorOf((await db.page("five/rows?sort=a&limit=2")).links.next);
    expect(await db.ids(`five/rows?sort=a&fields=id&filter[b][ne]=4&cursor=${cursor}`)).toEqual([
      3, 5,
    ]);
  });

  describe("very long values", () => {
    const long = (end) => `${"é".repeat(20_000)}${end}`;
    const headerBytes = ({ headers }) =>
      [...headers].reduce((sum, [name, value]) => sum + name.length + value.length + 4, 0);

    test("keep headers under 4 KB, and the walk ends", async () => {
      await db.exec(`CREATE TABLE long (id integer PRIMARY KEY, v text, w text);
        INSERT INTO long VALUES (1, '${long("c")}', '${long("")}'), (2, '${long("a")}', ''), (3, '${long("b")}', '${long("")}')`);
      expect(await db.walkIds("long/rows?sort=v&limit=1")).toEqual([2, 3, 1]);
      expect(await db.walkIds("long/rows?sort=-w,v&limit=1")).toEqual([3, 1, 2]);
      const middle = await db.get((await db.page("long/rows?sort=v,w&limit=1")).links.next);
      expect(middle.headers.get("link").match(/rel=/g)).toHaveLength(4);
      expect(headerBytes(middle)).toBeLessThan(3700);
    });

    test("work as the key too", async () => {
      await db.exec(`CREATE TABLE long_key (v text NOT NULL PRIMARY KEY, id integer);
        INSERT INTO long_key VALUES ('${long("c")}', 1), ('${long("a")}', 2), ('${long("b")}', 3)`);
      expect(await db.walkIds("long_key/rows?limit=1")).toEqual([2, 3, 1]);
      expect(await db.walkIds("long_key/rows?limit=1&sort=-id")).toEqual([3, 2, 1]);
    });

    test.each(["UPDATE lost SET v = v || '!' WHERE id = 1", "DELETE FROM lost WHERE id = 1"])(
      "give 410 after %s",
      async (change) => {
        await db.exec(`DROP TABLE IF EXISTS lost; CREATE TABLE lost (id integer PRIMARY KEY, v text);
        INSERT INTO lost VALUES (1, '${long("a")}'), (2, '${long("b")}')`);
        const { links } = await db.page("lost/rows?sort=v&limit=1");
        await db.exec(change);
        expect((await db.get(links.next)).body).toMatchObject({ status: 410, parameter: "cursor" });
      },
    );
  });

  describe("a view", () => {
    const all = [0, 0, 1, 1, 1];

    test("pages by offset over a total order, past maxOffset", async () => {
      await db.exec("CREATE VIEW parity AS SELECT id % 2 AS id FROM five");
      db.served.settings.maxOffset = 1;
      expect((await db.page("parity/rows")).meta).toEqual({
        limit: 100,
        paging: "offset",
        indexed: false,
      });
      expect(await db.walkIds("parity/rows?limit=2")).toEqual(all);
      expect((await db.walk("parity/rows?limit=1&page=1")).map(({ id }) => id)).toEqual(all);
    });

    test("turns round in the middle, even with another page size", async () => {
      await db.exec("CREATE VIEW plain AS SELECT id FROM five");
      const second = await db.page((await db.page("plain/rows?limit=2")).links.next);
      const back = await db.page(second.links.prev.replace("limit=2", "limit=3"));
      expect(back).toMatchObject({ data: [{ id: 1 }, { id: 2 }], links: { prev: null } });
      const beforeLast = await db.page((await db.page(second.links.last)).links.prev);
      expect(await db.page(beforeLast.links.next)).toMatchObject({
        data: [{ id: 4 }, { id: 5 }],
        links: { next: null },
      });
    });

    test("seeks by value, and leads both ways from there", async () => {
      await db.exec("CREATE VIEW sought AS SELECT id FROM five");
      const { data, links } = await db.page("sought/rows?last_id=3&limit=1");
      expect(data).toEqual([{ id: 4 }]);
      expect([await db.ids(links.prev), await db.ids(links.next)]).toEqual([[3], [5]]);
    });
  });
});
