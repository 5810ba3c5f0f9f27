import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { shopSchema } from "../../support/shop";
import { workFor } from "../../support/work";

describe.each(databases)("paths on $name", (database) => {
  const db = withDatabase(database, shopSchema(database));
  const valuesOf = async (field) =>
    (await db.page(`orders/rows?fields=${encodeURIComponent(field)}`)).data.map(
      (row) => Object.values(row)[0],
    );

  test("a field is named as it was written, and is NULL where the path leads nowhere", async () => {
    const fields = 'id,customer_id.country.name,"customer_id".prefs.plan,body."a.b"';
    const { data } = await db.page(`orders/rows?fields=${fields}`);
    expect(Object.keys(data[0])).toEqual(fields.split(","));
    expect(data.map(Object.values)).toEqual([
      [1, "Brazil", "pro", "x,y"],
      [2, "Finland", "free", null],
      [3, "Brazil", "pro", null],
      [4, null, null, null],
      [5, null, null, null],
    ]);
  });

  test.each([
    ["body.n", [7, 8, 9, null, null]],
    ['"body.n"', [7, 8, 9, null, null]],
    ['"body".n', [10, 9, "unknown", null, null]],
    ["body.tags.0", ["red", "key", null, null, null]],
    ["body.0", ["zero", null, null, null, null]],
    ["body.tags.-1", [null, null, null, null, null]],
    ['body."it\'s ""q"""', [1, null, null, null, null]],
    ['body."a,b]"', [null, null, null, null, null]],
  ])("%s", async (field, values) => expect(await valuesOf(field)).toEqual(values));

  test("a long path keeps its whole name", async () => {
    const fields = ["a", "b"].map((end) => `body.${"long_".repeat(15)}${end}`);
    expect(Object.keys((await db.page(`orders/rows?fields=${fields}`)).data[0])).toEqual(fields);
    const line = (await db.page(`orders/export?format=ndjson&fields=${fields}`))[0];
    expect(Object.keys(line)).toEqual(fields);
  });

  test.each([
    ['filter["body".n][gt]=9', [1]],
    ['filter["body".n][gt]=a', [3]],
    ['filter[body."a.b"]=x,y', [1]],
    ["filter[body.ok]=true", [1]],
    ["filter[body.tags.1][starts_with]=BL", [1]],
    ["filter[body.at][during]=2030-02", [1]],
    ["filter[body.at][during]=2030-01&tz=America/Sao_Paulo", [1, 2]],
    ["filter[customer_id.joined][during]=2030-02&tz=Europe/Helsinki", [1, 3]],
    ["filter[customer_id.name][is_null]=true", [4, 5]],
    ["filter[customer_id.referrer.referrer.name]=Zed", [5]],
    ["sort=customer_id.name&nulls=last&start=Z", [1, 3, 4, 5]],
    ["sort=customer_id.name&nulls=last&last_customer_id.name=Zed&last_id=1", [3, 4, 5]],
  ])("%s", async (query, ids) => expect(await db.ids(`orders/rows?${query}`)).toEqual(ids));

  test("they hold on every route", async () => {
    const brazil = "filter[customer_id.country.name]=Brazil";
    const list = `${brazil}&sort=-customer_id.name`;
    for (const mode of ["exact", "estimate", "sample"])
      expect((await db.page(`orders/count?${brazil}&mode=${mode}`)).data.count).toBe(2);
    const [, second] = await db.page(`orders/landmarks?${list}&stride=1`);
    expect(await db.ids(`orders/rows?${list}&cursor=${second.cursor}`)).toEqual([1]);
    expect(await db.ids(`orders/rows?${list}&percent=60`)).toEqual([1]);
    expect((await db.page(`orders/sample?${brazil}&fields=customer_id.name`)).data).toEqual(
      Array(2).fill({ "customer_id.name": "Zed" }),
    );
    expect(
      (await db.page("orders/facets?column=customer_id.prefs.plan&filter[id][lt]=4")).data,
    ).toEqual([
      { value: "pro", count: 2 },
      { value: "free", count: 1 },
    ]);
    const csv = await db.page(
      "orders/export?bom=false&filter[id][lt]=3&sort=customer_id.name&fields=customer_id.name,body.tags.0",
    );
    expect(csv).toBe("customer_id.name,body.tags.0\r\n'=Amy,key\r\nZed,red\r\n");
    const { body } = await db.get("orders/rows?fields=customer_id.name&limit=1", {
      headers: { accept: "application/vnd.api+json" },
    });
    expect(body.data[0].attributes).toEqual({ customer_id_name: "Zed" });
  });

  test.each([
    ["customer_id.joined&unit=month", [[1, 3], [], [2]]],
    ["body.at&unit=month", [[2], [1], [], [3]]],
    ["body.at&unit=quarter&tz=Asia/Tokyo", [[1, 2], [3]]],
  ])("the calendar of %s counts the rows that its links lead to", async (query, periods) => {
    const { data } = await db.page(`orders/calendar?include_total=true&column=${query}`);
    expect(data.map(({ count }) => count)).toEqual(periods.map((ids) => ids.length));
    for (const [i, { url }] of data.entries())
      expect((await db.ids(url)).sort()).toEqual(periods[i]);
  });

  test.each([
    ["customer_id.nmae", /customer_id leads to no column "nmae"\. Did you mean "name"\?/],
    ["custmer_id.name", /orders has no column "custmer_id"\. Did you mean "customer_id"\?/],
    [
      "customer_id.country.cod.x",
      /customer_id.country leads to no column "cod"\. Did you mean "code"/,
    ],
    ["note.length", /no "length" in "note"/],
    ["id.x", /no "x" in "id"/],
    ['"customer_id.name"', /orders has no column "customer_id.name"/],
    ["customer_id.referrer.referrer.referrer.name", /at most 3 foreign keys/],
    [`body${".a".repeat(11)}`, /at most 10 steps/],
    ["body.a%00", /NUL/],
  ])("%s is refused", async (path, reason) => {
    for (const query of [
      `rows?sort=${path}`,
      `rows?fields=${path}`,
      `count?any[g][${path}]=1`,
      `summary?column=${path}`,
    ]) {
      const { status, body } = await db.get(`orders/${query}`);
      expect([status, body.detail], query).toEqual([400, expect.stringMatching(reason)]);
    }
  });

  test("what the config hides answers as what does not exist", async () => {
    await db.configure({
      tables: { customers: { hiddenColumns: ["secret", "name"] }, countries: { hidden: true } },
    });
    for (const [path, absent] of [
      ["customer_id.secret", "customer_id.sacret"],
      ["customer_id.referrer.secret", "customer_id.referrer.sacret"],
      ["customer_id.country.name", "customer_id.country.nome"],
    ]) {
      const [hidden, missing] = [
        await db.get(`orders/rows?sort=${path}`),
        await db.get(`orders/rows?sort=${absent}`),
      ];
      expectRefused(hidden, "sort");
      expect(missing.text).not.toMatch(/secret|"name|countries/);
      expect(missing.text.replaceAll("sacret", "secret").replaceAll("nome", "name")).toBe(
        hidden.text,
      );
    }
    const { text } = await db.get("orders/rows?labels=true&fields=customer_id,customer_id.country");
    expect(text).not.toMatch(/Zed|hush|Brazil/);
  });

  test("a change to a related table shows on the next request", async () => {
    await db.page("orders/rows?fields=customer_id.name");
    await db.exec("ALTER TABLE customers ADD COLUMN age integer DEFAULT 4");
    expect(await valuesOf("customer_id.age")).toEqual([4, 4, 4, null, 4]);
    await db.exec("ALTER TABLE customers DROP COLUMN age");
    expectRefused(await db.get("orders/rows?fields=customer_id.age"), "fields");
  });

  test.each([
    [Array.from({ length: 21 }, (_, i) => `any[g${i}][id]=1`).join("&"), /at most 20 groups/],
    [Array(101).fill("any[g][id][gt]=1").join("&"), /at most 100 filters/],
    [`fields=${Array.from({ length: 51 }, (_, i) => `body.a${i}`)}`, /at most 50 fields/],
    ["any[g]=1", /write any\[group\]\[column\]/],
    ["any[a b][id]=1", /a group's name/],
    ["any[g][id]=1&any[g][customer_id.tenant]=x", /^any\[g\]\[customer_id.tenant\]/],
    ["filter[note][during]=2030", /does not hold dates/],
    ["filter[customer_id.joined][during]=2030-13", /a year, a month or a day/],
  ])("a request past a limit, or malformed, is refused: %#", async (query, reason) => {
    const { status, body } = await db.get(`orders/rows?${query}`);
    expect([status, body.detail]).toEqual([400, expect.stringMatching(reason)]);
  });
});

describe.each(databases)("the cost of questions on $name", (database) => {
  const ROWS = 60_000;
  const db = withDatabase(
    database,
    `CREATE TABLE owners (id integer PRIMARY KEY, name text, kind integer);
    INSERT INTO owners SELECT n, 'owner ' || n, n % 2 FROM ${database.series(2000)};
    CREATE TABLE things (id integer PRIMARY KEY, owner integer REFERENCES owners, size integer, loose integer REFERENCES owners);
    INSERT INTO things SELECT n, n % 2000 + 1, n * 7919 % 6000, n % 2000 + 1 FROM ${database.series(ROWS)};
    CREATE INDEX things_owner ON things (owner); CREATE INDEX things_size ON things (size); CREATE INDEX owners_name ON owners (name);
    ANALYZE`,
  );

  test.each([
    "filter[owner.name]=owner 7",
    "filter[owner.kind]=1",
    "any[g][size]=5&any[g][owner]=9",
    "any[g][size][lt]=2&any[g][owner.name]=owner 7",
    "any[g][size][lt]=3000&any[g][owner]=9",
    "fields=id,owner.name&labels=true",
  ])("%s reads a small part of the table, on the first page and the last", async (query) => {
    const path = `things/rows?limit=20&${query}`;
    for (const link of [path, (await db.page(path)).links.last]) {
      const { page, work } = await workFor(database, db, link);
      expect(page.data).toHaveLength(20);
      expect(work, link).toBeLessThan(ROWS / 10);
    }
  });

  test("a path's order is read ahead, and its filter is sliced", async () => {
    const { links, meta } = await db.page("things/rows?sort=owner.name&max_age=60");
    expect(meta.advice).toBeUndefined();
    expect((await workFor(database, db, links.next)).work).toBeLessThan(10);
    expect(
      (await db.page("things/rows?filter[loose.name]=owner 7&budget_ms=0")).meta,
    ).toMatchObject({ partial: true, scanned: 2000 });
  });
});
