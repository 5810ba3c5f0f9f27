/** Parquet and zip. */
import { parquetMetadata, parquetReadObjects, parquetSchema } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { readdirSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { runImport } from "@/lib/cli/import";
import { locatePages } from "@/lib/import/formats/parquet-pages";
import { withFolder, zipOf } from "../support/files";

const folder = withFolder();

function parquetOf(columns, options = {}) {
  const elements = columns.flatMap(([name, element, , ...inner]) => [
    { name, repetition_type: "OPTIONAL", ...element },
    ...inner,
  ]);
  return Buffer.from(
    parquetWriteBuffer({
      schema: [{ name: "root", num_children: columns.length }, ...elements],
      columnData: columns.map(([name, , data]) => ({ name, data })),
      ...options,
    }),
  );
}

test("Parquet's values stay exact", async () => {
  const decimal = { converted_type: "DECIMAL", scale: 2 };
  const wide = { ...decimal, precision: 38, type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 };
  const item = { name: "n", type: "INT64", repetition_type: "OPTIONAL" };
  const file = parquetOf([
    ["big", { type: "INT64" }, [2n ** 63n - 1n, null]],
    ["price", { ...decimal, precision: 9, type: "INT32" }, [-5n, 1050n]],
    ["wide", wide, [-(10n ** 30n) - 1n, 7n]],
    ["at", { type: "INT64", converted_type: "TIMESTAMP_MICROS" }, [1_800_000_000_000_001n, -1n]],
    ["doc", { num_children: 1 }, [{ n: 2n ** 53n + 1n }, null], item],
  ]);
  const { types } = await folder.read(file, {}, "t.parquet");
  expect(types.slice(0, 4)).toEqual(["INTEGER", "REAL", "TEXT", "DATETIME"]);
  expect(folder.query("SELECT big || '', price, wide, at, doc FROM t")).toEqual([
    [
      "9223372036854775807",
      -0.05,
      `-1${"0".repeat(28)}.01`,
      "2027-01-15T08:00:00.000001Z",
      '{"n":9007199254740993}',
    ],
    [null, 10.5, "0.07", "1969-12-31T23:59:59.999999Z", null],
  ]);
});

test.each(["UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI"])("Parquet in %s is read", async (codec) => {
  const values = Array.from({ length: 250 }, (_, i) => i);
  const compressors = { GZIP: gzipSync, BROTLI: brotliCompressSync };
  const file = parquetOf([["n", { type: "INT32" }, values]], {
    codec,
    compressors,
    rowGroupSize: 100,
  });
  expect((await folder.read(file)).rows.flat()).toEqual(values);
});

test("a few rows of a Parquet file with no offset index need only their own pages", async () => {
  const rows = Array.from({ length: 3000 }, (_, i) => ({
    n: i,
    word: `w${i % 7}`,
    list: Array(i % 4).fill(i),
  }));
  const names = Object.keys(rows[0]);
  const bytes = parquetWriteBuffer({
    columnData: names.map((name) => ({
      name,
      data: rows.map((row) => row[name]),
      offsetIndex: false,
    })),
    rowGroupSize: rows.length,
    pageSize: 200,
  });
  const metadata = parquetMetadata(bytes);
  const pages = await locatePages(bytes, parquetSchema(metadata), metadata.row_groups[0], names);
  let read = 0;
  const slice = (start, end) => ((read += end - start), bytes.slice(start, end));
  const file = { byteLength: bytes.byteLength, slice };
  expect(
    await parquetReadObjects({
      file,
      metadata,
      rowStart: 2000,
      rowEnd: 2010,
      pageLocationsByGroup: [pages],
    }),
  ).toEqual(rows.slice(2000, 2010));
  expect(read).toBeLessThan(bytes.byteLength / 10);
});

test("a zip gives a table for each file, and no name becomes a path", async () => {
  const file = folder.write(
    "in/all.zip",
    zipOf({
      "../up.csv": "a\n1\n",
      "/deep/rows.json": '[{"b":2}]',
      "c.parquet": parquetOf([["c", { type: "INT32" }, [3]]]),
      "logo.png": "x",
      "empty.csv": "",
    }),
  );
  let said = "";
  const run = (options) =>
    runImport([file], { dataDir: folder.path, ...options }, "named", (text) => (said += text));
  await expect(run({ table: "t" })).rejects.toThrow(/--table/);
  await run({});
  expect(folder.query("SELECT * FROM up, rows, c")).toEqual([[1, 2, 3]]);
  expect(said).toContain('as no table: "logo.png", "empty.csv"');
  const written = readdirSync(folder.path, { recursive: true });
  expect(written.filter((name) => !name.startsWith("imports.sqlite"))).toEqual([
    "in",
    "in/all.zip",
  ]);
});
