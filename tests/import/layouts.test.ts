import fc from "fast-check";
import iconv from "iconv-lite";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { withFolder, zipOf } from "../support/files";
import { assertProperty } from "../support/scenarios";

const folder = withFolder();

const LINES = [
  ["id", "name", "price", "day"],
  ["1", "Zoë", "1234.5", "2029-03-24"],
  ["2", '"6"" nail, zinc"', "-0.75", "2029-11-04"],
  ["3", "", "", ""],
];
const join = (delimiter, ending = "\n", lines = LINES) =>
  lines.map((cells) => cells.join(delimiter) + ending).join("");
const CLEAN = join(",");
const TABLE = {
  names: ["id", "name", "price", "day"],
  types: ["INTEGER", "TEXT", "REAL", "DATE"],
  rows: [
    [1, "Zoë", 1234.5, "2029-03-24"],
    [2, '6" nail, zinc', -0.75, "2029-11-04"],
    [3, null, null, null],
  ],
};
const OBJECTS = TABLE.rows.map((row) => Object.fromEntries(TABLE.names.map((n, i) => [n, row[i]])));
const COLUMNS = TABLE.names.map((name) => [name, OBJECTS.map((row) => row[name])]);

describe("the same table comes from", () => {
  test.each(
    Object.entries({
      "a clean file": CLEAN,
      "no last line end": CLEAN.trimEnd(),
      gzip: gzipSync(CLEAN),
      "a BOM": `\uFEFF${CLEAN}`,
      "UTF-16LE": iconv.encode(CLEAN, "utf-16le", { addBOM: true }),
      "UTF-16BE": iconv.encode(CLEAN, "utf-16be", { addBOM: true }),
      "UTF-16 with no BOM": iconv.encode(CLEAN, "utf-16le"),
      "Windows-1252": iconv.encode(CLEAN, "windows-1252"),
      semicolons: join(";"),
      tabs: join("\t"),
      bars: join("|"),
      "a space after each comma": join(", "),
      "a space after each comma but before a quote": join(", ").replace(', "', ',"'),
      "a sep= line": `sep=~\r\n${join("~", "\r\n")}`,
      CR: join(",", "\r"),
      CRLF: join(",", "\r\n"),
      "every cell quoted": join(
        ",",
        "\n",
        LINES.map((cells) => cells.map((cell) => (cell[0] === '"' ? cell : `"${cell}"`))),
      ),
      "a title": `Orders\n${CLEAN}`,
      "a padded title and an empty row": `Orders for 2029,,,\n,,,\n${CLEAN}`,
      "details above the header": `Account,12\nPeriod,March\n\n${CLEAN}`,
      "names of groups above the header": `Who,,What,\n${CLEAN}`,
      "empty rows": `\n${CLEAN.replace("\n2", "\n\n,,,\n2")}\n\n`,
      "a delimiter at each line's end": join(",", ",\n"),
      "decimal commas": join(";").replace("1234.5", "1.234,5").replace("0.75", "0,75"),
      "thousands separators": CLEAN.replace("1234.5", '"1,234.5"'),
      "a loss in brackets": CLEAN.replace("-0.75", "(0.75)"),
      "a minus after the number": CLEAN.replace("-0.75", "0.75-"),
      "whole numbers written as floats": CLEAN.replace(/^\d/gm, "$&.0"),
      "days first": CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3/$2/$1"),
      "months first": CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$2/$3/$1"),
      "months by name": CLEAN.replace("2029-03-24", "24 Mar 2029").replace(
        "2029-11-04",
        '"November 4, 2029"',
      ),
      "a title as wide as half the table": `Report,2031-05-06\n\n${CLEAN}`,
      "a comment": `# made in May, by hand\n${CLEAN}`,
      "a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "a count of rows": `${CLEAN}(3 rows)\n`,
      "a note after an empty row": `${CLEAN}\nSource: the shop\n`,
      "a delimiter after the header alone": CLEAN.replace("day", "day,"),
      "backslash escapes": CLEAN.replace('""', '\\"'),
      "NA for no value": CLEAN.replace("3,,,", "3,,NA,NA"),
      "a currency": CLEAN.replace("1234.5", "$1234.50").replace("-0.75", "-$0.75"),
      "a zip": zipOf({ "data/orders.csv": CLEAN, "__MACOSX/data/._orders.csv": "\0" }),
      "a JSON envelope": JSON.stringify({ meta: { page: 1 }, data: OBJECTS, total: 3 }),
      "JSON arrays": JSON.stringify([TABLE.names, ...TABLE.rows]),
      "JSON split": JSON.stringify({ columns: TABLE.names, index: [0, 1, 2], data: TABLE.rows }),
      "JSON rows by number": JSON.stringify({ ...OBJECTS }),
      "JSON columns as arrays": JSON.stringify(Object.fromEntries(COLUMNS)),
      "JSON columns as objects": JSON.stringify(
        Object.fromEntries(COLUMNS.map(([name, values]) => [name, { ...values }])),
      ),
      "JSON numbers in quotes": JSON.stringify(OBJECTS).replace(/:(-?[\d.]+)/g, ':"$1"'),
      "JSON with NaN": JSON.stringify(OBJECTS).replace('"price":null', '"price":NaN'),
      "a JSON array": JSON.stringify(OBJECTS, null, 2),
      "JSON Lines": OBJECTS.map((row) => JSON.stringify(row)).join("\r\n"),
    }),
  )("%s", async (_, content) => {
    expect(await folder.read(content)).toMatchObject(TABLE);
  });
});

test("what was detected is printed", async () => {
  const content = gzipSync(iconv.encode(`Orders\n${join(";")}\n`, "windows-1252"));
  const { said } = await folder.read(content);
  expect(said).toContain("3 rows, semicolon-separated, Windows-1252, gzipped");
  expect(said).toMatch(/price +real\n.*header is on line 2.*"Orders".*1 empty row/s);
});

test("blank and repeated names are told apart", async () => {
  expect(await folder.read("a,,A,a_2, rowid ,a\n1,2,3,4,5,6\n")).toMatchObject({
    names: ["a", "column_2", "A_3", "a_2", "rowid", "a_4"],
    rows: [[1, 2, 3, 4, 5, 6]],
  });
});

test("a letter beyond ASCII far into the file settles its encoding", async () => {
  const content = iconv.encode(`name\n${"plain\n".repeat(100_000)}Zoë €\n`, "windows-1252");
  expect((await folder.read(content)).rows.at(-1)).toEqual(["Zoë €"]);
});

test.each([
  [{ encoding: "windows-1251" }, iconv.encode("a,b\nМосква,1\n", "windows-1251"), [["Москва", 1]]],
  [{ delimiter: ":" }, "a:b\nx,y:1\n", [["x,y", 1]]],
  [
    { headerLine: 0 },
    "1,2\n3,4\n",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [{ headerLine: 2 }, "x,y\na,b\n3,4\n", [[3, 4]]],
  [{ plainQuotes: true }, 'a\tb\n"x\t1\n', [['"x', 1]]],
  [
    { ragged: true },
    "a,b\n1,2\n3\n",
    [
      [1, 2],
      [3, null],
    ],
  ],
])("%j settles what detection cannot", async (options, content, rows) => {
  expect((await folder.read(content, options)).rows).toEqual(rows);
});

test("any text comes back whole, wherever the chunks are cut", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a é😀,;"\t', "\n", "\r\n"), maxLength: 8 });
  const files = fc.tuple(fc.array(cell, { minLength: 1 }), fc.constantFrom("\n", "\r\n"));
  await assertProperty(
    fc.asyncProperty(files, async ([cells, ending]) => {
      const rows = Array.from({ length: 25_000 }, (_, i) => [i, `x${cells[i % cells.length]}`]);
      const lines = rows.map(([id, text]) => [id, `"${text.replaceAll('"', '""')}"`]);
      const read = await folder.read(join(",", ending, [["id", "text"], ...lines]));
      expect(JSON.stringify(read.rows) === JSON.stringify(rows)).toBe(true);
    }),
    10,
  );
});
