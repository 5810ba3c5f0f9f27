/** SQLite lets a foreign key point at anything, and lets any text stand where JSON should. */
import { expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases/sqlite";

const db = withDatabase(
  sqlite,
  `PRAGMA foreign_keys = OFF;
  CREATE TABLE codes (code text COLLATE NOCASE PRIMARY KEY, name text COLLATE NOCASE);
  INSERT INTO codes VALUES ('1', 'b one'), ('01', 'zero one'), ('ab', 'C letters');
  CREATE TABLE pairs (a integer, b integer, name text, PRIMARY KEY (a, b));
  INSERT INTO pairs VALUES (1, 1, 'first'), (1, 2, 'second'), (2, 1, 'only');
  CREATE TABLE t (id integer PRIMARY KEY, code integer REFERENCES codes, a text REFERENCES pairs (a), lost integer REFERENCES nowhere, doc text);
  CREATE INDEX t_code ON t (code);
  INSERT INTO t VALUES (1, 1, '1', 1, 'not JSON'), (2, 'AB', '2', 1, x'7b7d'), (3, 9, '3', 1, '{"k": 1}')`,
);

test("a value takes the key's type and collation, and a key that repeats doubles no row", async () => {
  const { data, meta } = await db.page(
    "t/rows?fields=code,a,lost,code.name,a.name,doc.k&labels=true",
  );
  expect(data.map((row) => Object.values(row).slice(3))).toEqual([
    ["b one", "first", null],
    ["C letters", "only", null],
    [null, null, 1],
  ]);
  expect(meta.labels).toEqual({ code: { 1: "b one", AB: "C letters" }, a: { 2: "only" } });
});

test.each([
  ["sort=code.name", [3, 1, 2]],
  ["sort=-a.name", [2, 1, 3]],
  ["filter[code.name]=zero one", []],
  ["filter[code.name]=c LETTERS", [2]],
  ["filter[a.name]=second", []],
  ["filter[a.name][ne]=first", [2, 3]],
])("%s", async (query, ids) => expect(await db.walkIds(`t/rows?limit=1&${query}`)).toEqual(ids));

test("a summary adds integers past 64 bits, and puts text in a bin of its own", async () => {
  await db.exec(
    "CREATE TABLE n (v integer); INSERT INTO n VALUES (9223372036854775807), (9223372036854775807), (-5), ('n/a')",
  );
  const { data } = await db.page("n/summary?column=v");
  expect(data).toMatchObject({ count: 4, min: -5, max: "n/a", sum: "18446744073709551609" });
  expect(data.histogram.at(-1)).toEqual({ from: null, to: null, count: 1 });
});

test("a path goes into JSONB, and finds nothing in other bytes", async () => {
  await db.exec(`CREATE TABLE packed (id integer PRIMARY KEY, declared jsonb);
    INSERT INTO packed VALUES (1, jsonb('{"k": 2}')), (2, jsonb('{"k": 1}')), (3, x'ff00'), (4, x'3c1761ff')`);
  const { data } = await db.page("packed/rows?fields=declared.k");
  expect(data.map((row) => row["declared.k"])).toEqual([2, 1, null, null]);
  expect(await db.walkIds("packed/rows?sort=declared.k&nulls=last&limit=1")).toEqual([2, 1, 3, 4]);
});
