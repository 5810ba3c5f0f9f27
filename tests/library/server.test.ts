import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  createRowsHandler,
  getPage,
  OptionError,
  pageOfArray,
  pageSeries,
  pagingHeaders,
} from "@/lib/library/server";
import { describeTable } from "@/lib/tables/catalog/describe";
import { cursorOf, withDatabase } from "../support/api";
import { databases } from "../support/databases";

const LONG = "x".repeat(1500);

describe.each(databases)("$name", (database) => {
  const db = withDatabase(
    database,
    `
    CREATE TABLE orders (id integer PRIMARY KEY, tenant integer NOT NULL, note text, paid boolean, at timestamp);
    CREATE INDEX orders_tenant ON orders (tenant, id);
    INSERT INTO orders SELECT n, n % 3, CASE WHEN n % 4 > 0 THEN 'note ' || (n % 5) END, n % 2 = 0, '2030-01-02 03:04:05' FROM ${database.series(40)};
    CREATE TABLE long (name text PRIMARY KEY NOT NULL, id integer, tenant integer);
    INSERT INTO long SELECT '${LONG}' || n, n, n % 2 FROM ${database.series(7)}`,
  );
  let prisma;
  beforeAll(async () => {
    prisma = await database.prismaClient(db.url);
  });
  afterAll(() => prisma.$disconnect());

  const byTenant = (request) => ({ tenant: Number(request.headers.get("tenant")) });
  const ask = (handler, link, tenant = 1) =>
    handler(new Request(new URL(link, "https://shop.example/api/orders"), { headers: { tenant } }));
  async function walk(handler, link, tenant) {
    const ids = [];
    while (link) {
      const body = await (await ask(handler, link, tenant)).json();
      ids.push(...body.data.map(({ id }) => id));
      link = body.links.next;
    }
    return ids;
  }

  test("a handler walks what ORDER BY gives, and answers as the server's own route does", async () => {
    const handler = createRowsHandler(prisma, "orders");
    expect(await walk(handler, "?sort=-note&limit=7")).toEqual(
      await db.oracle("SELECT id FROM orders ORDER BY note DESC, id DESC"),
    );
    const { data, links } = await (await ask(handler, "?limit=2")).json();
    const own = await db.page("orders/rows?limit=2");
    expect(data).toEqual(own.data);
    expect(links.next).toBe(
      `https://shop.example/api/orders?limit=2&cursor=${cursorOf(own.links.next)}`,
    );
    expect((await ask(handler, "?sort=nope")).status).toBe(400);
  });

  test("newer parameters are the host app's own, unless `allow` lists them", async () => {
    const params = "sort=note&limit=2&max_age=60&patient=Smith&budget_ms[x]=1";
    const own = await getPage(prisma, "orders", params);
    expect(own.meta.as_of).toBeUndefined();
    expect(own.links.next).toContain("max_age=60&patient=Smith");
    const { meta } = await getPage(prisma, "orders", params, { allow: ["max_age"] });
    expect(Date.parse(meta.as_of)).toBeLessThanOrEqual(Date.now());
    expect((await ask(createRowsHandler(prisma, "orders"), `?${params}`)).status).toBe(200);
    expect(
      (await ask(createRowsHandler(prisma, "orders", { allow: ["patient"] }), `?${params}`)).status,
    ).toBe(400);
    expect(() => createRowsHandler(prisma, "orders", { allow: ["sort"] })).toThrow(OptionError);
  });

  test("a list that was planned for all rows is never given to a `where`, nor the other way", async () => {
    const where = (request) => (request.headers.get("tenant") === "all" ? {} : byTenant(request));
    const handler = createRowsHandler(prisma, "orders", { where });
    for (const tenant of [1, "all", 2, "all"])
      expect(await walk(handler, "?limit=9", tenant)).toEqual(
        await db.oracle(
          `SELECT id FROM orders ${tenant === "all" ? "" : `WHERE tenant = ${tenant}`} ORDER BY id`,
        ),
      );
  });

  test("rows that were read ahead for one `where` are never given to another", async () => {
    const handler = createRowsHandler(prisma, "orders", { where: byTenant, allow: ["max_age"] });
    for (const tenant of [1, 2])
      expect(await walk(handler, "?sort=note&limit=4&max_age=60", tenant)).toEqual(
        await db.oracle(`SELECT id FROM orders WHERE tenant = ${tenant} ORDER BY note, id`),
      );
  });

  test.each([
    [{ tenant: 1 }, "tenant = 1"],
    [{ paid: true }, "paid"],
  ])("a slice ends at a row inside %j, and counts only those", async (where, test) => {
    const inside = await db.oracle(`SELECT id FROM orders WHERE ${test} ORDER BY id`);
    const options = { where, allow: ["budget_ms"], sliceRows: 3 };
    const first = await getPage(prisma, "orders", "q=nothing&budget_ms=0", options);
    expect(first.meta).toMatchObject({ partial: true, scanned: 3 });
    const cursor = new URLSearchParams(first.links.next).get("cursor");
    expect(Buffer.from(cursor, "base64url").toString()).toMatch(
      new RegExp(`"at":\\["\\D*${inside[2]}"\\]`),
    );
  });

  test.each([[[]], [["tenant"]]])(
    "no parameter lifts the filter, with %j hidden",
    async (hiddenColumns) => {
      const handler = createRowsHandler(prisma, "orders", {
        where: byTenant,
        hiddenColumns,
        search: { exact: "note" },
      });
      const own = await db.oracle("SELECT id FROM orders WHERE tenant = 1 ORDER BY id");
      expect(await walk(handler, "?limit=5")).toEqual(own);
      const foreign = (await (await ask(handler, "?limit=2", 2)).json()).links.next;
      for (const link of [
        foreign,
        "?q=note",
        "?percent=50",
        "?start=3",
        "?last_id=0",
        "?page=2&limit=3",
        "?filter[id][in]=1&filter[id][in]=2",
        "?where=&tenant=2",
      ]) {
        const ids = await walk(handler, link);
        expect(ids.length, link).toBeGreaterThan(0);
        expect(own, link).toEqual(expect.arrayContaining(ids));
      }
      const other = await (await ask(handler, "?filter[tenant]=2")).json();
      expect(other).toMatchObject(hiddenColumns.length > 0 ? { status: 400 } : { data: [] });
      const metas = await Promise.all(
        [0, 1].map(
          async (tenant) => (await (await ask(handler, "?include_total=true", tenant)).json()).meta,
        ),
      );
      expect(metas).toMatchObject([
        { total: 13, indexed: true },
        { total: 14, indexed: true },
      ]);
    },
  );

  test("a shortened cursor finds its row, but not another tenant's", async () => {
    const handler = createRowsHandler(prisma, "long", { where: byTenant });
    expect(await walk(handler, "?limit=1")).toEqual([1, 3, 5, 7]);
    const { links } = await (await ask(handler, "?limit=1", 0)).json();
    expect((await ask(handler, links.next, 1)).status).toBe(410);
  });

  test.each([
    [{ note: null, paid: true }, "note IS NULL AND paid"],
    [
      { id: { gt: 3n, lte: 9, ne: 5 }, at: { lt: new Date("2031-01-01") } },
      "id > 3 AND id <= 9 AND id <> 5",
    ],
    [{ id: { in: [1, 2] } }, "id < 3"],
    [{ id: { in: [] } }, "1 = 0"],
  ])("where %o", async (where, sql) => {
    const { data } = await getPage(prisma, "orders", {}, { where });
    expect(data.map(({ id }) => id)).toEqual(
      await db.oracle(`SELECT id FROM orders WHERE ${sql} ORDER BY id`),
    );
  });

  test("a filter that is unclear shows nothing", async () => {
    for (const where of [
      undefined,
      { tenant: undefined },
      { tenant: {} },
      { tenant: NaN },
      { tenant: { equals: 1 } },
    ]) {
      await expect(
        ask(createRowsHandler(prisma, "orders", { where: () => where }), ""),
      ).rejects.toThrow(OptionError);
      await expect(getPage(prisma, "orders", {}, { where })).rejects.toThrow(OptionError);
    }
    await expect(getPage(prisma, "orders", {}, { where: { nope: 1 } })).rejects.toMatchObject({
      option: "where.nope",
    });
  });

  test("a handler throws for options that do not fit, and tells its client nothing", async () => {
    await expect(ask(createRowsHandler(prisma, "Order"), "")).rejects.toMatchObject({
      option: "table",
      value: "Order",
    });
    await expect(
      ask(createRowsHandler(prisma, "orders", { where: { tenantId: 1 } }), ""),
    ).rejects.toMatchObject({ option: "where.tenantId" });
    await expect(
      ask(createRowsHandler(prisma, "orders", { where: { tenant: "abc" } }), ""),
    ).rejects.toMatchObject({ option: "where.tenant", value: "abc" });
    await expect(prisma.$transaction((tx) => getPage(tx, "orders"))).rejects.toMatchObject({
      option: "prisma",
    });
  });

  test("hidden columns stay hidden however the table's name is spelled", async () => {
    const { schema } = await describeTable(db.served, "orders");
    const options = { hiddenColumns: ["note", "paid", "at"] };
    // A database with no schemas refuses the second spelling.
    const qualified = (await db.get(`${schema}.orders`)).status === 200;
    for (const name of ['"orders"', ...(qualified ? [`${schema}.orders`] : [])])
      expect((await getPage(prisma, name, {}, options)).data[0]).toEqual({ id: 1, tenant: 1 });
  });

  test("links follow their options", async () => {
    const links = {
      relative: true,
      path: "/shop/é",
      fragment: "list",
      query: (params) => params.set("v", "a,b"),
    };
    const response = await ask(
      createRowsHandler(prisma, "orders", {
        links,
        paramNames: { page: "p" },
        headerNames: { link: "x-link" },
      }),
      "?p=1&limit=5",
    );
    expect(response.headers.get("x-link")).toContain(
      '</shop/%C3%A9?limit=5&p=2&v=a%2Cb#list>; rel="next"',
    );
  });

  test("a page without HTTP has bare links, and throws for bad input", async () => {
    const page = await getPage(
      prisma,
      "orders",
      { limit: 3, cursor: undefined, fields: "id" },
      { sort: "-id" },
    );
    expect(page.data).toEqual([{ id: 40 }, { id: 39 }, { id: 38 }]);
    expect((await getPage(prisma, "orders", page.links.next, { sort: "-id" })).data[0]).toEqual({
      id: 37,
    });
    await expect(getPage(prisma, "orders", { limit: "x" })).rejects.toMatchObject({
      option: "limit",
      value: "x",
    });
    await expect(getPage(prisma, "orders", {}, { sort: "nope" })).rejects.toMatchObject({
      option: "sort",
      value: "nope",
    });
    await expect(getPage(prisma, "nope")).rejects.toMatchObject({ option: "table", value: "nope" });
  });

  test("a new column shows, and the client can still write", async () => {
    await getPage(prisma, "long");
    await prisma.$executeRawUnsafe('ALTER TABLE "long" ADD COLUMN added integer');
    expect((await getPage(prisma, "long")).data[0]).toHaveProperty("added");
  });
});

test("an array has numbered pages, and their headers", () => {
  const page = pageOfArray([..."abcdefg"], "page=2&limit=3");
  expect(page.data).toEqual([..."def"]);
  expect(pagingHeaders(page, { "page-limit": false })).toEqual({
    link: '<?limit=3&page=1>; rel="first", <?limit=3&page=1>; rel="prev", <?limit=3&page=3>; rel="next", <?limit=3&page=3>; rel="last"',
    "current-page": "2",
    "total-count": "7",
    "total-pages": "3",
  });
  expect(pageOfArray([1], { page: 5 })).toMatchObject({
    data: [],
    links: { prev: "?page=1", next: null },
  });
  expect(pageSeries(8, 50)).toEqual([1, null, 7, 8, 9, null, 50]);
});

test("a bad option is refused at once, with its value", () => {
  expect(() => createRowsHandler({}, "t", { limit: -1 })).toThrow(
    expect.objectContaining({ option: "limit", value: -1 }),
  );
  expect(() => pageOfArray([], { page: 0 })).toThrow(OptionError);
});
