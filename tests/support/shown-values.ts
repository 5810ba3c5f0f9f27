// Arbitrary values, and a check, for the tests that any value as it is shown finds itself.
import fc from "fast-check";
import { expect } from "vitest";
import { filterText } from "@/lib/client/cells/cells";
import { parseExact, stringifyExact } from "@/lib/shared/json";

export const quote = (text) => `'${text.replaceAll("'", "''")}'`;
export const hexOf = (bytes) => Buffer.from(bytes).toString("hex");
export const bytes = fc.uint8Array({ maxLength: 6 });
const TRICKY = [
  "",
  " ",
  "a ",
  "NULL",
  "null",
  "true",
  "t",
  "7",
  "07",
  "7.0",
  "1e3",
  "Infinity",
  "AQ==",
  "open",
  "2031-05",
  '{"base64":"AQ=="}',
  "[1]",
  "{a}",
  '"',
  "\\",
  "a,b",
  "%",
  "é\uFFFD",
];
export const text = fc.oneof(
  fc.constantFrom(...TRICKY),
  fc.string({ unit: "binary", maxLength: 5 }).map((one) => one.replaceAll("\0", "")),
);
export const double = fc.oneof(
  fc.double({ noNaN: true }),
  fc.integer().map((n) => n / 1000),
);
export const instant = fc.date({
  min: new Date("1990-01-01"),
  max: new Date("2040-01-01"),
  noInvalidDate: true,
});
export const iso = instant.map((date) => date.toISOString().slice(0, -1));

/** Checks that a filter on each value of the column `v`, as a page shows it, finds that row. */
export async function expectFound(db, name, asText = "CAST(v AS text)") {
  const { data } = parseExact((await db.get(`${name}/rows`)).text);
  const { type } = (await db.page(name)).data.columns[1];
  // No stored value escapes the loop below by being shown as null, unless it is JSON's own null.
  const skipped = data.filter(({ v }) => v === null).map(({ id }) => id);
  const nulls = await db.oracle(
    `SELECT id FROM ${name} WHERE ${asText} IS NULL OR ${asText} = 'null'`,
  );
  expect(nulls, type).toEqual(expect.arrayContaining(skipped));
  expect(data).not.toEqual([]);
  for (const { id, v } of data.filter((row) => row.v !== null)) {
    // As the browser writes it, and as a script would from the JSON.
    const asJson = typeof v === "string" && !/^jsonb?$/.test(type) ? v : stringifyExact(v);
    for (const shown of new Set([type === "json" ? asJson : filterText(v, { type }), asJson])) {
      const ids = (op) =>
        db.ids(`${name}/rows?fields=id&filter[v][${op}]=${encodeURIComponent(shown)}`);
      const found = await ids("eq");
      expect(found, `${type} ${shown}`).toContain(id);
      // The two halves of the table, with no row in both.
      const all = [...found, ...(await ids("ne"))].sort((a, b) => a - b);
      expect(all).toEqual(data.map((row) => row.id));
    }
  }
}
