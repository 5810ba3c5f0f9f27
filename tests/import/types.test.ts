import { expect, test } from "vitest";
import { withFolder } from "../support/files";

const folder = withFolder();

async function column(cells, options, delimiter = ",") {
  const lines = cells.map(
    (cell, i) => `r${i}${delimiter}${cell.includes(delimiter) ? `"${cell}"` : cell}`,
  );
  const { types, rows, said } = await folder.read(
    [`id${delimiter}v`, ...lines].join("\n"),
    options,
  );
  return { type: types[1], values: rows.map(([, value]) => value), said };
}

test.each([
  [["01067", "10115"], 'lose the zero of "01067" on line 2'],
  [["12345678901234567890", "1"], "every digit"],
  [["0.12345678901234567890", "1.5"], "every digit"],
  [["9007199254740993", "0.5"], "every digit"],
  [["+4930123456", "+4930123457"], "may be a code"],
  [["12E3", "77"], "may be a code"],
  [["(1)", "(2)"], "may be a code"],
  [["192.168.100.200", "192.168.100.201"], "--decimal"],
  [["1,234", "5,678"], "--decimal point or --decimal comma"],
  [["$5.00", "€7.10"], 'unit of "€7.10"'],
  [["5%", "7"], '"7" on line 3'],
  [["1", "2", "unknown"], "--null"],
  [["2029-W07", "2029-W08"], "looks like a date"],
  [["03/04/2029", "05/06/2029"], "--dates dmy or --dates mdy"],
  [["24/03/29", "25/03/29"], "--dates"],
  [["2029-02-28", "2029-02-30"], '"2029-02-30" on line 3'],
  [["2028-02-29", "2029-02-29"], '"2029-02-29" on line 3'],
  [["2029-04-30", "2029-04-31"], '"2029-04-31" on line 3'],
])("%j stays as it is written, and the cause is named", async (cells, cause) => {
  expect(await column(cells)).toEqual({
    type: "TEXT",
    values: cells,
    said: expect.stringContaining(cause),
  });
});

test.each([
  [["1,234", "5,678"], { decimal: "comma" }, [1.234, 5.678]],
  [["1,234", "5,678"], { decimal: "point" }, [1234, 5678]],
  [["1 234,5", "1’000"], {}, [1234.5, 1000]],
  [["12,34,567", "5"], {}, [1234567, 5]],
  [["12.0", "3.00", "0.5"], {}, [12, 3, 0.5]],
  [["5", "(12)", "7-"], {}, [5, -12, -7]],
  [["1", "n/a"], { null: ["n/a"] }, [1, null]],
  [["1.50", "2"], { text: ["v"] }, ["1.50", "2"]],
  [["NA", "DE"], {}, ["NA", "DE"]],
  [["0.10000000000000001", "2.5"], {}, [0.1, 2.5]],
  [["TRUE", "false"], {}, [1, 0]],
  [["03/04/2029"], { dates: "mdy" }, ["2029-03-04"]],
  [["03/04/2029"], { dates: "dmy" }, ["2029-04-03"]],
  [["03.04.2029"], {}, ["2029-04-03"]],
  [["24/03/29"], { dates: "dmy" }, ["2029-03-24"]],
  [["3/24/2029 1:05 PM", "3/4/2029 12:00 AM"], {}, ["2029-03-24T13:05:00", "2029-03-04T00:00:00"]],
  [
    ["2029-03-04 00:30:00+02:00", "2029-03-04T10:00:00.500100Z"],
    {},
    ["2029-03-03T22:30:00.000000Z", "2029-03-04T10:00:00.500100Z"],
  ],
])("%j with %j is %j", async (cells, options, values) => {
  expect((await column(cells, options)).values).toEqual(values);
});

test.each([
  [["9", "NA", "10", "\\N"], [9, null, 10, null], '2 values such as "NA" on line 3 became NULL'],
  [["$9.50", "$10.00"], [9.5, 10], "read as 9.5, in $"],
  [["9%", "10%"], [9, 10], "read as 9, in %"],
])("%j is %j, is reported, and --text undoes it", async (cells, values, note) => {
  const { said, ...read } = await column(cells);
  expect(read.values).toEqual(values);
  expect(said).toContain(note);
  expect(said).toContain("(--text)");
  expect((await column(cells, { text: ["v"] })).values).toEqual(cells);
});

test("the last row has its say in a column's type", async () => {
  const many = (cell) => Array(60_000).fill(cell);
  expect((await column([...many("7"), "007"])).values.slice(-2)).toEqual(["7", "007"]);
  expect((await column([...many("7.0"), "7.5"])).type).toBe("REAL");
  expect((await column([...many("03/04/2029"), "03/24/2029"])).values[0]).toBe("2029-03-04");
});

test("one column's proof settles another", async () => {
  const { rows } = await folder.read("a;b;c;d\n1,234;0,5;03/04/2029;24/03/2029\n");
  expect(rows).toEqual([[1.234, 0.5, "2029-04-03", "2029-03-24"]]);
});

test("integers of 64 bits keep their digits, with a fraction of zeros too", async () => {
  await folder.read("a,b\n9223372036854775807,9007199254740993.0\n");
  expect(folder.query("SELECT typeof(a), a || '', typeof(b), b || '' FROM t")).toEqual([
    ["integer", "9223372036854775807", "integer", "9007199254740993"],
  ]);
});

test("JSON keeps its types, its digits and its keys' order", async () => {
  const lines = [
    '{"z": "07", "2": 12345678901234567890, "doc": {"n": [1.10, 9007199254740993]}, "any": 1}',
    '{"late": true, "z": "8", "any": "one"}',
  ];
  expect(await folder.read(lines.join("\n"), {}, "t.jsonl")).toMatchObject({
    names: ["z", "2", "doc", "any", "late"],
    rows: [
      ["07", "12345678901234567890", '{"n":[1.10,9007199254740993]}', 1, null],
      ["8", null, null, "one", 1],
    ],
  });
});
