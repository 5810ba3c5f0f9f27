import { sqltag as sql } from "@prisma/client/runtime/client";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createRowsHandler, getPage, OptionError } from "@/lib/library/server";
import { watchLog, withDatabase } from "../support/api";
import { databases } from "../support/databases";
import { shopSchema } from "../support/shop";

describe.each(databases)("a Prisma.sql fragment on $name", (database) => {
  const db = withDatabase(database, shopSchema(database));
  let prisma;
  beforeAll(async () => void (prisma = await database.prismaClient(db.url)));
  afterAll(() => prisma.$disconnect());

  const join = (
    tenant,
  ) => sql`SELECT o.id, c.name, ${"?;'"} AS mark FROM orders AS o JOIN customers AS c ON c.id = o.customer_id
    WHERE c.tenant = ${tenant} ORDER BY o.id DESC;`;
  async function walk(handler, query, tenant) {
    const rows = [];
    for (let link = `https://shop.example/?limit=1&${query}`; link;) {
      const body = await (await handler(new Request(link, { headers: { tenant } }))).json();
      rows.push(...body.data);
      link = body.links.next;
    }
    return rows.map(({ id }) => id);
  }

  test.each([{ key: "id" }, {}])(
    "pages a join with %j, and one request's values never serve another",
    async (options) => {
      const handler = createRowsHandler(
        prisma,
        (request) => join(Number(request.headers.get("tenant"))),
        { ...options, allow: ["max_age", "own_order"] },
      );
      expect(await walk(handler, "max_age=60", 1)).toEqual([1, 3, 5]);
      expect(await walk(handler, "max_age=60", 2)).toEqual([2]);
      expect(await walk(handler, "own_order=true&filter[name]=Zed", 1)).toEqual([3, 1]);
    },
  );

  test("pages an aggregate, under the usual options", async () => {
    const totals = sql`SELECT customer_id, count(*) AS total, max(note) AS note FROM orders GROUP BY customer_id`;
    const options = {
      key: "customer_id",
      sort: "-total",
      hiddenColumns: ["note"],
      where: { customer_id: { lt: 3 } },
    };
    const { data, meta } = await getPage(prisma, totals, "include_total=true", options);
    expect([data.map((row) => Object.values(row).map(Number)), meta.total]).toEqual([
      [
        [1, 2],
        [2, 1],
      ],
      2,
    ]);
    expect((await getPage(prisma, join(2))).data[0].mark).toBe("?;'");
  });

  test("a mistake in it is told to the app, and not to its callers", async () => {
    const broken = sql`SELECT nope FROM orders`;
    await expect(getPage(prisma, broken)).rejects.toThrow(/nope/);
    const log = watchLog();
    const response = await createRowsHandler(prisma, broken)(new Request("https://shop.example/"));
    expect([response.status, log]).toEqual([422, [expect.stringMatching(/nope/)]]);
    expect(await response.text()).not.toContain("nope");
    await expect(
      createRowsHandler(prisma, () => "SELECT 1")(new Request("https://shop.example/")),
    ).rejects.toThrow(OptionError);
  });
});
