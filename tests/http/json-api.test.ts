import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../support/api";
import { databases } from "../support/databases";

const headers = { accept: "application/vnd.api+json" };

describe.each(databases)("$name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, type text, score integer);
    INSERT INTO t SELECT n, 'kind', CASE WHEN n % 4 > 0 THEN n % 3 END FROM ${database.series(11)};
    CREATE VIEW v AS SELECT id, score FROM t;
    CREATE TABLE pairs (a text, b integer, c text, PRIMARY KEY (a, b)); INSERT INTO pairs VALUES ('x', 1, 'y');
    CREATE TABLE "odd!" (id integer PRIMARY KEY, type text, type_value text, "Price [EUR]" integer, _v integer, v integer, "%" integer);
    INSERT INTO "odd!" VALUES (1, 'b', 'x', 5, 6, 7, 8), (2, 'a', 'y', 9, 6, 7, 8)`,
  );
  const get = async (path) => (await db.get(path, { headers })).body;
  const idsOf = ({ data }) => data.map(({ id, attributes }) => attributes.id_value ?? Number(id));

  test("items have a type, an id and attributes with no reserved name", async () => {
    const response = await db.get("t/rows?page[size]=1", { headers });
    expect(response.headers.get("content-type")).toBe(headers.accept);
    expect(response.body.data).toEqual([
      {
        type: "t",
        id: "1",
        attributes: { type_value: "kind", score: 1 },
        meta: { page: { cursor: expect.any(String) } },
      },
    ]);
    expect(response.body.links).toMatchObject({
      prev: null,
      next: expect.stringContaining("page%5Bafter%5D="),
    });
    expect((await get("pairs/rows?fields[pairs]=c")).data[0]).toMatchObject({
      id: '["x", 1]',
      attributes: { c: "y" },
    });
  });

  test("every name is a legal member name, and works in a request as it is shown", async () => {
    const [first] = (await get("odd!/rows")).data;
    expect([first.type, first.attributes]).toEqual([
      "odd",
      { type_value_value: "b", type_value: "x", Price_EUR: 5, v_value: 6, v: 7, value: 8 },
    ]);
    const { data } = await get(
      "odd!/rows?sort=type_value_value&fields[odd]=type_value_value,Price_EUR",
    );
    expect(data.map(({ attributes }) => attributes)).toEqual([
      { type_value_value: "a", Price_EUR: 9 },
      { type_value_value: "b", Price_EUR: 5 },
    ]);
    expect(idsOf(await get("odd!/rows?filter[Price_EUR]=9&sort=type"))).toEqual([2]);
  });

  test("an empty fieldset gives no attributes", async () => {
    for (const table of ["t", "v"]) {
      const { data } = await get(`${table}/rows?fields[${table}]=&page[size]=2`);
      expect(data.map(({ attributes }) => attributes)).toEqual([{}, {}]);
    }
  });

  test("a client that takes only an extension is refused", async () => {
    const extended = `${headers.accept}; ext="https://example.com/a,b"`;
    const statusFor = async (accept) => (await db.get("t/rows", { headers: { accept } })).status;
    expect(await statusFor(extended)).toBe(406);
    expect(await statusFor(`${extended}, ${headers.accept}`)).toBe(200);
    expect(await statusFor(`${headers.accept}; profile="a"; q=0.9`)).toBe(200);
  });

  describe.each(["t", "v"])("%s", (table) => {
    const list = `${table}/rows?sort=score`;
    const oracle = () => db.oracle("SELECT id FROM t ORDER BY score, id");

    test("links walk both ways", async () => {
      const first = await get(`${list}&page[size]=3`);
      for (const [from, rel] of [
        ["first", "next"],
        ["last", "prev"],
      ]) {
        const pages = [];
        for (let link = first.links[from]; link;) {
          const page = await get(link);
          pages.push(idsOf(page));
          link = page.links[rel];
        }
        expect((rel === "next" ? pages : pages.reverse()).flat()).toEqual(await oracle());
      }
    });

    test("every item's cursor divides the list, and any two bound a range", async () => {
      const ids = await oracle();
      const cursors = (await get(list)).data.map(({ meta }) => meta.page.cursor);
      for (const [i, cursor] of cursors.entries()) {
        expect(idsOf(await get(`${list}&page[after]=${cursor}`))).toEqual(ids.slice(i + 1));
        expect(idsOf(await get(`${list}&page[size]=2&page[before]=${cursor}`))).toEqual(
          ids.slice(Math.max(i - 2, 0), i),
        );
        const range = await get(
          `${list}&page[size]=3&page[after]=${cursors[3]}&page[before]=${cursor}`,
        );
        expect(idsOf(range)).toEqual(ids.slice(4, i).slice(0, 3));
        expect(range.meta.page.rangeTruncated).toBe(i > 7);
      }
    });

    test("the links of an empty page lose no row", async () => {
      const ids = await oracle();
      const cursors = (await get(list)).data.map(({ meta }) => meta.page.cursor);
      expect(
        idsOf(await get((await get(`${list}&page[before]=${cursors[0]}`)).links.next)),
      ).toEqual(ids);
      expect(
        idsOf(await get((await get(`${list}&page[after]=${cursors.at(-1)}`)).links.prev)),
      ).toEqual(ids);
    });
  });

  test("too large a page is refused with the maximum", async () => {
    const { status, body } = await db.get("t/rows?page[size]=1001", { headers });
    expect(status).toBe(400);
    expect(body.errors).toMatchObject([
      { status: "400", source: { parameter: "page[size]" }, meta: { page: { maxSize: 1000 } } },
    ]);
  });

  test("the parameters work without the header", async () => {
    expect(await db.walkIds("t/rows?page[size]=4")).toEqual(
      await db.oracle("SELECT id FROM t ORDER BY id"),
    );
    const { data, links } = await db.page("t/rows?page[size]=4&page[number]=2");
    expect(data[0].id).toBe(5);
    expect(links.next).toMatch(/page%5Bnumber%5D=3$/);
    expectRefused(await db.get("t/rows?page[number]=2&page[after]=x"), "page[after]");
    expectRefused(await db.get("t/rows?page[offset]=2"), "page[offset]");
  });
});
