import LinkHeader from "http-link-header";
import { describe, expect, test } from "vitest";
import { cursorOf, expectRefused, withDatabase } from "../support/api";
import { databases } from "../support/databases";

const ROWS = "http://rowseek.test/api/tables/t/rows";
const headerLinks = ({ headers }) =>
  Object.fromEntries(LinkHeader.parse(headers.get("link")).refs.map(({ rel, uri }) => [rel, uri]));
const query = (link) => Object.fromEntries(new URL(link).searchParams);

describe.each(databases)("a page of rows on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, a integer, b text); INSERT INTO t SELECT n, n % 2, 'é' FROM ${database.series(6)};
     CREATE TABLE empty (id integer PRIMARY KEY)`,
  );

  test("has data, links and meta, and the same links in its header", async () => {
    const response = await db.get("t/rows?limit=2");
    expect(response.body).toEqual({
      data: [
        { id: 1, a: 1, b: "é" },
        { id: 2, a: 0, b: "é" },
      ],
      links: {
        first: `${ROWS}?limit=2`,
        prev: null,
        next: expect.any(String),
        last: expect.any(String),
      },
      meta: { limit: 2, paging: "keyset", indexed: true },
    });
    const { first, next, last } = response.body.links;
    expect(headerLinks(response)).toEqual({ first, next, last });
    expect(response.headers.get("page-limit")).toBe("2");
    expect(response.headers.has("total-count")).toBe(false);
  });

  test("a full final page has no next, and page one no prev however it was reached", async () => {
    const { links } = await db.page("t/rows?limit=3");
    const last = await db.page(links.last);
    expect([last.links.next, (await db.page(links.next)).links.next]).toEqual([null, null]);
    for (const way of [
      last.links.prev,
      "t/rows?last_id=0",
      "t/rows?page=1",
      (await db.page("t/rows")).links.last,
    ]) {
      expect((await db.page(way)).links.prev, way).toBeNull();
    }
  });

  test("an empty table has first and last", async () => {
    const { data, links } = await db.page("empty/rows");
    expect([data, links.prev, links.next]).toEqual([[], null, null]);
    expect(await db.page(links.last)).toMatchObject({
      data: [],
      links: { prev: null, next: null },
    });
  });

  test("limit has a default and a cap", async () => {
    expect((await db.page("t/rows")).meta.limit).toBe(100);
    expect((await db.get(`t/rows?limit=${"9".repeat(400)}`)).headers.get("page-limit")).toBe(
      "1000",
    );
  });

  test("fields chooses columns, and paging goes on without the sort's", async () => {
    expect(await db.walkBothWays("t/rows?fields=b&sort=-a&limit=4")).toEqual(
      Array(6).fill({ b: "é" }),
    );
    expect(Object.keys((await db.page("t/rows?fields=b,id")).data[0])).toEqual(["b", "id"]);
  });

  test("envelope=false gives the bare array and keeps the header", async () => {
    const first = await db.get("t/rows?envelope=false&fields=id&limit=1");
    expect(first.body).toEqual([{ id: 1 }]);
    expect((await db.get(headerLinks(first).next)).body).toEqual([{ id: 2 }]);
  });

  test("a body of many pieces is whole, wherever the last piece ends", async () => {
    const text = "é😀".repeat(4000);
    await db.exec(`CREATE TABLE long (id integer PRIMARY KEY, v text);
      INSERT INTO long SELECT n, '${text}' FROM ${database.series(7)}`);
    for (let limit = 1; limit <= 7; limit++) {
      const rows = Array.from({ length: limit }, (_, i) => ({ id: i + 1, v: text }));
      expect((await db.page(`long/rows?limit=${limit}`)).data).toEqual(rows);
      expect((await db.get(`long/rows?limit=${limit}&envelope=false`)).body).toEqual(rows);
    }
  });

  test("truncate cuts text and bytes in the query, names the cells, and still walks by whole values", async () => {
    await db.exec(`CREATE TABLE cut (id integer PRIMARY KEY, v text, b ${database.types.bytes}, n bigint);
      INSERT INTO cut VALUES (1, 'é😀cz', NULL, 9007199254740993), (2, 'é😀c', ${database.bytes("0102030405")}, NULL), (3, 'é😀ca', NULL, NULL), (4, '', NULL, NULL)`);
    const { data, meta } = await db.page("cut/rows?truncate=3");
    expect(data.slice(0, 2)).toEqual([
      { id: 1, v: "é😀c", b: null, n: "9007199254740993" },
      { id: 2, v: "é😀c", b: { base64: "AQID" }, n: null },
    ]);
    expect(meta.truncated).toEqual([
      { row: 0, column: "v" },
      { row: 1, column: "b" },
      { row: 2, column: "v" },
    ]);
    expect(await db.walkIds("cut/rows?truncate=1&sort=v&limit=1")).toEqual([4, 2, 3, 1]);
  });

  test("include_cursors gives a permalink for each row, of a view too", async () => {
    await db.exec("CREATE VIEW w AS SELECT id, a FROM t");
    for (const list of ["t/rows?sort=-a", "w/rows?sort=-a"]) {
      const { links } = await db.page(`${list}&limit=4&include_cursors=true`);
      for (const link of [links.next, links.last]) {
        const { data, meta } = await db.page(link);
        const opened = await Promise.all(
          meta.cursors.map((cursor) => db.page(`${list}&limit=1&cursor=${cursor}`)),
        );
        expect(opened.flatMap((page) => page.data)).toEqual(data);
      }
    }
  });

  test("last_<col> seeks by the leading columns", async () => {
    expect(await db.ids("t/rows?last_id=4")).toEqual([5, 6]);
    expect(await db.ids("t/rows?sort=-id&last_id=3")).toEqual([2, 1]);
    expect(await db.ids("t/rows?sort=a&last_a=0")).toEqual([1, 3, 5]);
    expect(await db.ids("t/rows?sort=a&last_id=4&last_a=0")).toEqual([6, 1, 3, 5]);
    const past = await db.page("t/rows?last_id=99&limit=2");
    expect(await db.ids(past.links.prev)).toEqual([5, 6]);
  });

  test("links replace the place and keep the rest, in ASCII with no bare comma", async () => {
    const response = await db.get(
      "t/rows?sort=a,b&limit=1&last_a=0&filter[b]=é&mine=x;y z&include_total=true",
    );
    expect(query(response.body.links.next)).toEqual({
      sort: "a,b",
      limit: "1",
      "filter[b]": "é",
      mine: "x;y z",
      cursor: expect.any(String),
    });
    const header = response.headers.get("link");
    expect(header).toMatch(/^[ -~]+$/);
    expect(header.split(",").map((part) => part.split(";")[1])).toEqual(
      ["first", "prev", "next", "last"].map((rel) => ` rel="${rel}"`),
    );
  });

  test("a long query keeps next in the header and all four in the body", async () => {
    const response = await db.get(`t/rows?limit=1&last_id=2&note=${"x".repeat(2500)}`);
    expect(Object.keys(headerLinks(response))).toEqual(["next"]);
    expect(Object.values(response.body.links)).not.toContain(null);
    const longer = await db.get(`t/rows?limit=1&note=${"x".repeat(4000)}`);
    expect(headerLinks(longer)).toEqual({ next: longer.body.links.next });
    expect((await db.get(`t/rows?note=${"x".repeat(12_000)}`)).status).toBe(414);
  });

  test("the origin is the base URL, else a trusted proxy's, else the Host", async () => {
    const first = async (headers) =>
      (await db.get("t/rows", { headers })).body.links.first.replace("/api/tables/t/rows", "");
    const proxied = {
      host: "inner:81",
      "x-forwarded-host": "outer, middle",
      "x-forwarded-proto": "https",
      "x-forwarded-port": "8443",
    };
    expect(await first(proxied)).toBe("http://inner:81");
    db.served.settings.trustProxy = true;
    expect(await first(proxied)).toBe("https://outer:8443");
    expect(await first({ forwarded: 'for=x;host="[::1]:82";proto=https, host=no' })).toBe(
      "https://[::1]:82",
    );
    expectRefused(await db.get("t/rows", { headers: { host: 'a>; rel="next"' } }), "Host");
    db.served.settings.baseUrl = "https://data.example/db";
    expect(await first(proxied)).toBe("https://data.example/db");
  });

  describe("numbered", () => {
    test("links carry page, and there is no last without a total", async () => {
      const { body, headers } = await db.get("t/rows?page=2&limit=2");
      expect(body.data.map(({ id }) => id)).toEqual([3, 4]);
      const at = (page) => `${ROWS}?limit=2&page=${page}`;
      expect(body.links).toEqual({ first: at(1), prev: at(1), next: at(3), last: null });
      expect([headers.get("current-page"), body.meta.paging]).toEqual(["2", "offset"]);
    });

    test("include_total adds the total, its headers and last", async () => {
      const { body, headers } = await db.get(
        "t/rows?page=1&limit=2&include_total=true&filter[id][gt]=1",
      );
      expect([body.meta.total, headers.get("total-count"), headers.get("total-pages")]).toEqual([
        5,
        "5",
        "3",
      ]);
      expect(query(body.links.last)).toMatchObject({ page: "3", include_total: "true" });
    });

    test("past the end is empty, with prev", async () => {
      const { data, links } = await db.page("t/rows?page=9&limit=2");
      expect([data, links.next, query(links.prev).page]).toEqual([[], null, "8"]);
    });

    test("with a total, every link leads to a page that is served", async () => {
      const linksOf = async (path) => (await db.page(`${path}&limit=2&include_total=true`)).links;
      expect(await db.ids((await linksOf("t/rows?page=9")).prev)).toEqual([5, 6]);
      expect(await db.ids((await linksOf("empty/rows?page=1")).last)).toEqual([]);
      db.served.settings.maxOffset = 2;
      expect(await db.ids((await linksOf("t/rows?page=1")).last)).toEqual([5, 6]);
    });

    test("past maxOffset is refused, and links turn into cursors before that", async () => {
      db.served.settings.maxOffset = 2;
      const refused = await db.get("t/rows?page=3&limit=2");
      expectRefused(refused, "page");
      expect(refused.body.detail).toContain("cursor");
      expect((await db.walk("t/rows?page=1&limit=2")).map(({ id }) => id)).toEqual([
        1, 2, 3, 4, 5, 6,
      ]);
    });
  });

  test.each([
    ...["0", "-1", "1.5", "ten", "", "1e2", "1&limit=2"].map((value) => [
      `limit=${value}`,
      "limit",
    ]),
    ...["0", "x", "9".repeat(30)].map((value) => [`page=${value}`, "page"]),
    ...["", "nope", "a,", "a,-a", "--a", '"a', "rowid", "ctid"].map((value) => [
      `sort=${value}`,
      "sort",
    ]),
    ...["", "nope", "a,,b"].map((value) => [`fields=${value}`, "fields"]),
    ...["", "x", "e30", "bnVsbA", "%00"].map((value) => [`cursor=${value}`, "cursor"]),
    ...[
      "filter",
      "filter[]",
      "filter[a",
      "filter[nope]",
      "filter[a][like]",
      "filter[a][]",
      "filter[a][eq][x]",
      "filter[a][is_null]",
    ].map((name) => [`${name}=1`, name]),
    ["sort[]=-id", "sort[]"],
    ["cursor[]=x", "cursor[]"],
    ["truncate=0", "truncate"],
    ["include_cursors=1", "include_cursors"],
    ["nulls=middle", "nulls"],
    ["envelope=no", "envelope"],
    ["include_total=maybe", "include_total"],
    ["filter[b][contains]=%00", "filter[b][contains]"],
    ["last_a=1", "last_a"],
    ["last_nope=1", "last_nope"],
    ["sort=a&last_id=1", "last_id"],
    ["last_id=1&last_id=2", "last_id"],
    ['sort=a&last_a=1&last_"a"=2', 'last_"a"'],
    ["page=1&last_id=1", "last_id"],
    ["page=1&cursor=x", "cursor"],
  ])("%s is refused by name", async (search, parameter) => {
    expectRefused(await db.get(`t/rows?${search}`), parameter);
  });

  test("a cursor is versioned base64url JSON, and any damage to it is refused", async () => {
    const cursor = cursorOf((await db.page("t/rows?limit=2")).links.next);
    expect(cursor).toMatch(/^[\w-]+$/);
    expect(JSON.parse(Buffer.from(cursor, "base64url").toString()).v).toBe(1);
    for (let i = 0; i < cursor.length; i++) {
      const changed = cursor.slice(0, i) + (cursor[i] === "M" ? "N" : "M") + cursor.slice(i + 1);
      for (const damaged of [changed, cursor.slice(0, i)])
        expectRefused(await db.get(`t/rows?cursor=${damaged}`), "cursor");
    }
  });
});
