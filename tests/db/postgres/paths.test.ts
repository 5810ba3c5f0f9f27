import { expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { postgres } from "../../support/databases/postgres";

const db = withDatabase(
  postgres,
  String.raw`CREATE TABLE codes (code text COLLATE "POSIX" PRIMARY KEY, name text);
  CREATE TABLE old_codes () INHERITS (codes);
  INSERT INTO codes VALUES ('a', 'new'); INSERT INTO old_codes VALUES ('a', 'old');
  CREATE TABLE t (id integer PRIMARY KEY, code varchar COLLATE "C" REFERENCES codes, doc json, price numeric(8, 2), size float8, tag uuid);
  INSERT INTO t VALUES (1, 'a', '{"k": 12345678901234567890, "z": "\u0000", "at": "2030-02-30"}', 0.10, 1e308, gen_random_uuid()),
    (2, NULL, '[]', 10.40, 1e308, NULL), (3, NULL, NULL, 'NaN', '-Infinity', NULL)`,
);

test("a key in another collation, which a child table repeats, leads to the parent's own row", async () => {
  expect(
    (await db.walkBothWays("t/rows?sort=code.name&fields=code.name&limit=1")).map(Object.values),
  ).toEqual([["new"], [null], [null]]);
  expect(await db.ids("t/rows?filter[code.name]=old")).toEqual([]);
});

test("json that jsonb refuses, and a date that does not exist, fail no statement", async () => {
  expect((await db.get("t/rows?fields=doc.k&filter[doc.k][gt]=1")).text).toContain(
    '[{"doc.k":12345678901234567890}]',
  );
  expect(await db.ids("t/rows?filter[doc.at][during]=2030")).toEqual([1]);
});

test("a summary is exact for decimals, and leaves NaN and infinity out of its sum", async () => {
  const summary = async (column) => (await db.page(`t/summary?column=${column}`)).data;
  const [{ mean }] = await db.query("SELECT avg(price)::text AS mean FROM t WHERE id < 3");
  expect(await summary("price")).toMatchObject({
    count: 3,
    min: "0.10",
    max: "NaN",
    sum: "10.50",
    mean,
  });
  expect((await summary("size")).mean).toBe(1e308);
  expect(await summary("tag")).toMatchObject({
    count: 1,
    nulls: 2,
    max: expect.any(String),
    histogram: [],
  });
  expect(await summary("doc")).toMatchObject({ count: 2, nulls: 1, min: null });
});
