import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MAX_CELL_CHARACTERS, MAX_COLUMNS, MAX_NESTING } from "@/lib/import/formats/limits";
import { openApi } from "../support/api";
import { withFolder, zipOf } from "../support/files";

const folder = withFolder();
const names = (count) => Array.from({ length: count }, (_, i) => `c${i}`).join();
const nested = (depth) => `{"a":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;

test.each([
  ["a long row", "t.csv", 'a,b\n1,"x\ny"\n1,2\n1,2,3\n', /line 5: this row has 3 cells/],
  ["a short row", "t.csv", "a,b\n1,2\n1,2\n1\n", /line 4: .*--ragged/],
  ["a fault far in", "t.csv", `a,b\r\n${"1,2\r\n".repeat(200_000)}1,2,3`, /line 200002:/],
  ["an open quote", "t.csv", 'a,b\n1,2\n1,"x\n1,2\n', /line 3: .*never closed/],
  ["nothing", "t.csv", "", /empty/],
  ["a workbook", "t.csv", zipOf({ "[Content_Types].xml": "<a/>" }), /Excel/],
  ["a web page", "t.xls", "<html><table><tr><td>1</td></tr></table></html>", /HTML/],
  ["a cut zip", "t.zip", zipOf({ "a.csv": "a\n1\n" }).subarray(0, -9), /cut short/],
  ["a zip of no table", "t.zip", zipOf({ "a.png": "x" }), /holds no CSV/],
  ["a zip that says it is huge", "t.zip", zipOf({ "a.csv": "a\n1\n" }, 3e9), /over the limit/],
  ["a zip that is more than it says", "t.zip", zipOf({ "a.csv": "a\n1\n2\n" }, 3), /damaged/],
  ["cut Parquet", "t.parquet", "PAR1\x15\x04 and no more", /Parquet data is damaged/],
  ["cut gzip", "t.csv.gz", gzipSync("a\n1\n").subarray(0, -6), /cut short/],
  ["bad JSON", "t.jsonl", '{"a":1}\n{"a":oops}\n', /line 2: .*not valid JSON/],
  ["a cut array", "t.json", '[{"a":1},\n{"a":2}', /line 2: the array is never closed/],
  ["an array of numbers", "t.json", "[1]", /line 1: expected an object/],
  ["an empty answer", "t.json", '{"data":[],"errors":[{"message":"bad"}]}', /no rows/],
  ["a repeated key", "t.jsonl", '{"a":1,"a":2}', /"a" twice/],
  ["too many columns", "t.csv", names(MAX_COLUMNS + 1), /line 1: .*1,900 columns/],
  [
    "too long a cell",
    "t.csv",
    `a,b\n1,${"x".repeat(MAX_CELL_CHARACTERS + 1)}`,
    /line 2: .*10,000,000/,
  ],
  ["an endless row", "t.csv", `a,b\n1,"${"x".repeat(20_000_000)}`, /line 2: .*16,000,000/],
  ["too deep a value", "t.jsonl", nested(MAX_NESTING + 1), /nested over 100/],
])("%s is refused before the store is touched", async (_, name, content, message) => {
  await expect(folder.read(content, {}, name)).rejects.toThrow(message);
  expect(existsSync(folder.store)).toBe(false);
});

test("a file at each limit is imported and served", async () => {
  expect((await folder.read(nested(MAX_NESTING), {}, "t.jsonl")).rows).toHaveLength(1);
  const { rows } = await folder.read(`a,b\n1,${"x".repeat(MAX_CELL_CHARACTERS)}`);
  expect(rows[0][1]).toHaveLength(MAX_CELL_CHARACTERS);

  await folder.read(`${names(MAX_COLUMNS)}\n${names(MAX_COLUMNS)}\n`);
  const api = await openApi(folder.store);
  for (const route of ["rows?sort=c5,-c7&truncate=9", "sample"])
    expect(Object.values((await api.page(`t/${route}`)).data[0]).join()).toBe(names(MAX_COLUMNS));
  expect(await api.page("t/export?bom=false")).toBe(`${names(MAX_COLUMNS)}\r\n`.repeat(2));
  await api.close();
});
