import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createRowsHandler, getPage, OptionError } from "@/lib/library/server";
import { withDatabase } from "../support/api";
import { databases } from "../support/databases";
import { shopSchema } from "../support/shop";

describe.each(databases)("relations on $name", (database) => {
  const db = withDatabase(database, shopSchema(database));
  let prisma;
  beforeAll(async () => void (prisma = await database.prismaClient(db.url)));
  afterAll(() => prisma.$disconnect());

  const allow = ["labels", "any", "max_age"];
  const relations = { customer_id: { columns: ["name"], where: { tenant: 1 } } };
  const page = (params, options = { allow, relations }) =>
    getPage(prisma, "orders", params, options);
  const ids = async (params) => (await page(params)).data.map(({ id }) => id);

  test("without them no key is followed, and newer parameters are the app's own", async () => {
    await expect(page("fields=customer_id.name", {})).rejects.toThrow(
      /no foreign key that can be followed/,
    );
    expect((await page("labels=true", { allow })).meta.labels).toEqual({});
    const { data, meta } = await page("labels=true&any[g][id]=1&tz=x&q_accents=x", { relations });
    expect([data.length, meta.labels]).toEqual([5, undefined]);
  });

  test("a row outside their `where` is as one that does not exist", async () => {
    const { data, meta } = await page("fields=customer_id,customer_id.name&labels=true");
    expect(data.map((row) => row["customer_id.name"])).toEqual(["Zed", null, "Zed", null, null]);
    expect(meta.labels).toEqual({ customer_id: { 1: "Zed" } });
    expect(await ids("filter[customer_id.name][contains]=Amy")).toEqual([]);
    expect(await ids("any[g][customer_id.name][is_null]=true&any[g][id]=0")).toEqual([2, 4, 5]);
    expect(await ids("sort=customer_id.name&nulls=first")).toEqual([2, 4, 5, 1, 3]);
  });

  test.each(["secret", "tenant", "country.name", "prefs.plan", "referrer.name"])(
    "%s is not listed, and so is not there",
    async (path) => {
      const [first] = path.split(".");
      await expect(page(`sort=customer_id.${path}`)).rejects.toThrow(
        new RegExp(`customer_id leads to no column "${first}"\\.$`),
      );
    },
  );

  test("no suggestion, and no label, comes from a column that is not listed", async () => {
    await expect(page("sort=customer_id.secrat")).rejects.toThrow(/"secrat"\.$/);
    expect(
      (await page("labels=true", { allow, relations: { customer_id: ["tenant"] } })).meta.labels,
    ).toEqual({});
  });

  test("a longer path passes through each `where` on its way", async () => {
    const options = { relations: { ...relations, "customer_id.country": ["name"] } };
    const { data } = await page("fields=customer_id.country.name&limit=2", options);
    expect(data.map(Object.values)).toEqual([["Brazil"], [null]]);
  });

  test("a key back into the table itself stays inside its `where`", async () => {
    const options = { where: { tenant: 1 }, relations: { referrer: ["name"] } };
    const { data } = await getPage(
      prisma,
      "customers",
      "fields=id,referrer.name&filter[id]=3",
      options,
    );
    expect(data).toEqual([{ id: 3, "referrer.name": null }]);
  });

  test("a handler's may depend on the request, and its cache does too", async () => {
    const where = (request) => ({ tenant: Number(request.headers.get("tenant")) });
    const handler = createRowsHandler(prisma, "orders", {
      allow,
      relations: { customer_id: { columns: ["name"], where } },
    });
    for (const [tenant, labels] of [
      [1, { 1: "Zed" }],
      [2, { 2: "=Amy" }],
    ]) {
      const response = await handler(
        new Request("https://shop.example/?sort=note&max_age=60&labels=true", {
          headers: { tenant },
        }),
      );
      expect((await response.json()).meta.labels).toEqual({ customer_id: labels });
    }
  });

  test.each(
    [
      ["nope"],
      { columns: ["name"], where: undefined },
      { columns: ["name"], where: { nope: 1 } },
      "name",
    ].map((one) => [one]),
  )("%j is the app's own fault", (relation) =>
    expect(page("sort=customer_id.name", { relations: { customer_id: relation } })).rejects.toThrow(
      OptionError,
    ),
  );
});
