import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { openApi } from "../support/api";
import { withFolder } from "../support/files";
import { assertProperty } from "../support/scenarios";

const folder = withFolder();

test.each([
  ["windows-1250", "město;poznámka\nPlzeň;řeka"],
  ["windows-1254", "şehir;not\nİstanbul;boğaz kıyısı"],
  ["windows-1251", "город;река\nМосква;Волга"],
  ["koi8-r", "город;река\nМосква;Волга"],
  ["shift_jis", "都市;備考\n東京;これは首都です"],
  ["gb18030", "城市;备注\n北京;这是中国的首都"],
  ["euc-kr", "도시;비고\n서울;대한민국의 수도입니다"],
])("%s is detected", async (encoding, text) => {
  const { names, rows } = await folder.read(iconv.encode(text, encoding));
  expect([names, ...rows].map((row) => row.join(";")).join("\n")).toBe(text);
});

test.each([
  ["an encoding", Buffer.from("a,b\nm\xe8re,1\n", "latin1"), /"mère".*"mčre" with --encoding/],
  ["one column", "tags\na;b\nc;d\n", /2 rows.*"tags".*"a", "b", by --delimiter semicolon/s],
  ["a total", "id,qty\n1,1\n2,2\nTotal,3\n", /3 rows.*"Total" on line 4.*--footer-lines 1/s],
  ["a count", "a,b\n1,2\n3,4\n(2 rows)\n", /under the table: line 4, from "\(2 rows\)"/],
  ["a borrowed decimal mark", "lat;price\n48.137;1,50\n", /48137, by the rest .*--decimal point/],
  ["two arrays", '{"a":[{"x":1}],"b":[{"y":1}]}', /in "a"\. Left out "b".*--path b would/s],
])("the report names %s, and its flag", async (_, content, note) => {
  expect((await folder.read(content)).said).toMatch(note);
});

const FEATURE = '{"type":"Feature","properties":{"n":1},"geometry":{"type":"Point"}}';

test.each([
  ["x y\n1 2.5\n3 4.5\n", {}, "x,y|1,2.5|3,4.5"],
  ['"x" "y"\n"1" "a b" 2\n"2" "c" 3\n', {}, "row_name,x,y|1,a b,2|2,c,3"],
  ["a;b\n1;2\n\n# c\n3;4\n(2 rows)\n", { keepRows: true }, "a,b|1,2|,|# c,|3,4|(2 rows),"],
  ["id,qty\n1,1\nTotal,1\n", { footerLines: 1 }, "id,qty|1,1"],
  ['{"a":[{"x":1}],"b":{"c":[{"y":2}]}}', { path: "b.c" }, "y|2"],
  ['{"data":[{"x":1}]}', { path: "." }, 'data|[{"x":1}]'],
  ['{"p":{"x":1,"y":2},"q":{"x":3,"y":4}}', { orient: "columns" }, "key,p,q|x,1,3|y,2,4"],
  [`{"type":"FeatureCollection","features":[${FEATURE}]}`, {}, 'n,geometry|1,{"type":"Point"}'],
])("%j with %j is %s", async (content, options, table) => {
  const { names, rows } = await folder.read(content, options);
  expect([names, ...rows].join("|")).toBe(table);
});

const counted = (length) => Array.from({ length }, (_, i) => i);

test.each([
  ["that count from 0", counted(250), counted(250)],
  ["that end early in one column", counted(130), counted(250)],
  ["that come in another order", counted(250).reverse(), [300, ...counted(250)]],
  ["with gaps", counted(250).map((n) => 2 * n), ["007", "-1", "a b", ...counted(250)]],
])("JSON's columns become rows, with keys %s", async (_, ...columns) => {
  const valueOf = (key, i) => (columns[i].includes(key) ? `v ${i} ${key}` : null);
  const [a, b] = columns.map((keys, i) => keys.map((key) => `"${key}":"${valueOf(key, i)}"`));
  const { rows } = await folder.read(`{"a":{${a}},"b":{${b}}}`, { orient: "columns" });
  expect(rows.map((row) => row.slice(-2))).toEqual(
    [...new Set(columns.flat())].map((key) => [valueOf(key, 0), valueOf(key, 1)]),
  );
});

test("a key that a column of JSON has twice is refused at its second line", async () => {
  await expect(folder.read('{"a":{"0":1,"1":2},\n"b":{"0":3,"1":4,\n"1":5}}')).rejects.toThrow(
    /line 3: this column has "1" twice/,
  );
});

const text = fc.string({ unit: fc.constantFrom(..."aé ,;|\t\"'#\n"), maxLength: 6 });
const nullable = (values) => fc.option(values, { nil: null });

test("a random table in a random dialect is read back", async () => {
  const row = fc.tuple(
    fc.integer({ min: -999, max: 999 }),
    nullable(text.map((cell) => `w${cell}z`)),
    nullable(fc.integer({ min: -9999, max: 9999 }).map((n) => n + 0.25)),
  );
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    ending: fc.constantFrom("\n", "\r\n"),
    escape: fc.constantFrom('""', '\\"'),
    encoding: fc.constantFrom("utf-8", "utf-16le", "windows-1252"),
    quotesAll: fc.boolean(),
    mark: fc.constantFrom(".", ","),
    above: fc.constantFrom([], ["Stock", ""], ["# by hand, in May"], ["Made,2031-05-06", ""]),
    below: fc.constantFrom([], [""], ["(some rows)"], ["", "Source: the shop"]),
  });
  await assertProperty(
    fc.asyncProperty(fc.array(row, { minLength: 3 }), dialect, async (rows, way) => {
      const write = (value) => {
        const cell = typeof value === "number" ? `${value}`.replace(".", way.mark) : (value ?? "");
        const isQuoted = way.quotesAll || /["\n]/.test(cell) || cell.includes(way.delimiter);
        return isQuoted ? `"${cell.replaceAll('"', way.escape)}"` : cell;
      };
      const names = ["id", "name", "price"];
      const lines = [names, ...rows].map((cells) => cells.map(write).join(way.delimiter));
      const file = [...way.above, ...lines, ...way.below].join(way.ending);
      expect(await folder.read(iconv.encode(file, way.encoding))).toMatchObject({ names, rows });
    }),
    60,
  );
});

test("an export that is imported with --verbatim is exported the same again", async () => {
  const odd = fc.constantFrom(
    "",
    " 1",
    "007",
    "1.10",
    "1e+21",
    "-0",
    "NA",
    "=1",
    "true",
    "(2 rows)",
  );
  const cell = nullable(fc.oneof(text, odd, fc.integer().map(String), fc.double().map(String)));
  const write = (value) =>
    value === "" || /[",\r\n]/.test(value ?? "") ? `"${value.replaceAll('"', '""')}"` : value;
  const tables = fc
    .integer({ min: 1, max: 3 })
    .chain((width) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }),
    );
  // Opening the API is slow, so each run takes many tables.
  await assertProperty(
    fc.asyncProperty(fc.array(tables, { minLength: 12, maxLength: 12 }), async (all) => {
      const files = all.map((rows) =>
        [["a;b", " 2029", "#c"].slice(0, rows[0].length), ...rows]
          .map((cells) => `${cells.map(write).join()}\r\n`)
          .join(""),
      );
      for (const [i, file] of files.entries())
        await folder.read(`\uFEFF${file}`, { verbatim: true, table: `t${i}` });
      const api = await openApi(folder.store);
      const exported = [];
      for (const i of files.keys())
        exported.push(await api.page(`t${i}/export?escape_formulas=false&bom=false`));
      await api.close();
      expect(exported).toEqual(files);
    }),
    2,
  );
});
