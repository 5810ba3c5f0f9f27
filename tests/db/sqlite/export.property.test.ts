// An export's CSV has the values that the driver reads, whatever their storage classes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvText } from "@/lib/db/values/csv";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";

const db = withDatabase(sqlite);

function cellOf(value) {
  if (Buffer.isBuffer(value)) return csvText(value.toString("base64"), true);
  return typeof value === "string" ? csvText(value, true) : (value ?? "");
}

async function expectSame(table) {
  const rows = db.connection.prepare(`SELECT * FROM ${table}`).safeIntegers().raw().all();
  const lines = (await db.page(`${table}/export`)).replace(/^.*\r\n/, "");
  expect(lines).toBe(rows.map((row) => `${row.map(cellOf)}\r\n`).join(""));
}

test("random values", async () => {
  const unit = fc.constantFrom(...'"\\,[]{}=-+@ \t\r\n\0\x1e0.naé＝😀');
  const value = fc.oneof(
    fc.string({ unit, maxLength: 4 }),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.double({ noNaN: true }),
    fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(20)).map(([n, cut, places]) => {
      return Number(`${Math.trunc(n / 10 ** cut)}e-${places}`);
    }),
    fc.constantFrom(null, 1e20, -1e20, 1e21, 0.00001, 0.1, 2, Infinity, -Infinity),
    fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
  );
  await db.exec(`CREATE TABLE t (a, b text, c real, d integer);
    INSERT INTO t (a) VALUES (CAST(x'c322ff' AS text))`);
  const insert = db.connection.prepare("INSERT INTO t VALUES (?, ?, ?, ?)");
  const rows = fc.sample(fc.tuple(value, value, value, value), { seed: 1, numRuns: 4000 });
  db.connection.transaction(() => rows.forEach((row) => insert.run(row)))();
  await expectSame("t");
});

test("lines that are longer than SQLite's spelling of them", async () => {
  await db.exec(`CREATE TABLE large (a real, b real, c text);
    INSERT INTO large VALUES (1e20, -1e20, 'first'), (1e20, 1e19, 'second')`);
  await expectSame("large");
});

test("the results of JSON functions stay text", async () => {
  await db.exec(`CREATE TABLE made (n integer, stored AS (json_array(n)));
    INSERT INTO made VALUES (1), (2);
    CREATE VIEW shown AS SELECT json_object('n', n) AS o, json_array('AB') AS a, stored FROM made`);
  await expectSame("made");
  await expectSame("shown");
});

test("more columns than a function takes arguments", async () => {
  const numbers = Array.from({ length: 1100 }, (_, i) => i);
  await db.exec(
    `CREATE TABLE wide (${numbers.map((i) => `c${i}`)}); INSERT INTO wide VALUES (${numbers})`,
  );
  await expectSame("wide");
});
