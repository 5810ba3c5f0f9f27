// The cases that the shared tests go through on PostgreSQL. `Values` in ../fixture.ts describes each list.
import { bare, quoted, WORDS } from "../literals";

// Each type has few values, so that ties are common.
export const valuesByType = {
  integer: bare("-1", "0", "2", "2147483647"),
  bigint: bare("9007199254740993", "9007199254740994", "-5"),
  numeric: quoted("1.0", "1.00", "1.00000000000000000001", "NaN", "-3"),
  real: quoted("0.7", "0.70000005", "-0", "0", "Infinity", "NaN"),
  text: WORDS,
  'text COLLATE "und-x-icu"': WORDS,
  "char(4)": WORDS,
  boolean: bare("true", "false"),
  timestamptz: quoted(
    "2031-05-06T01:00:00.5001Z",
    "2031-05-06T01:00:00.5002Z",
    "-infinity",
    "0044-03-15 00:00Z BC",
  ),
  interval: quoted("1 day", "24 hours", "-1 mons +2 days"),
  "integer[]": quoted("{}", "{1}", "{1,NULL}", "{{1},{2}}"),
  jsonb: quoted("null", "1", "1.0", '{"a": []}'),
};

export const unusualTable = {
  name: "partitioned",
  composite: false,
  options: "PARTITION BY HASH (id)",
  then: [0, 1].map(
    (n) => `CREATE TABLE t${n} PARTITION OF t FOR VALUES WITH (MODULUS 2, REMAINDER ${n})`,
  ),
};

export const equalSpellings = [
  ["numeric", ["7.0", "8.0"], "7"],
  ["integer", [7, 8], "007"],
  ["double precision", [0.5, 8], "5e-1"],
  ["char(3)", ["a", "b"], "a  "],
  ["boolean", [false, true], "no"],
  ["interval", ["1 day", "2 days"], "24 hours"],
  ["timestamptz", ["2031-05-06 01:00Z", "2031-05-07"], "2031-05-06T10:00:00+09:00"],
  ["uuid", ["a", "b"].map((digit) => digit.repeat(32)), "A".repeat(32)],
];

const text = (time) => `'${time}'`;
export const calendar = {
  type: "timestamptz",
  spellings: [
    ["timestamptz", text],
    ["timestamp", text],
  ],
  nonTimes: ["'infinity'", "'-infinity'"],
};

export const releasedCursors = [
  [
    "t/rows?sort=v&nulls=first&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6InFXNVhnYWV6Iiwic2lkZSI6ImFmdGVyIiwiYXQiOltudWxsLCIxIl0sInN1bSI6IkdJQlI5MFl4In0",
    [4],
  ],
  [
    "t/rows?sort=v&nulls=first&limit=3&cursor=eyJ2IjoxLCJvcmRlciI6InFXNVhnYWV6Iiwic2lkZSI6ImFmdGVyIiwiYXQiOlt7ImRpZ2VzdCI6IjVjMGUwZWE0MjE1NzFjMzAwYjVkZjZhZSJ9LCIzIl0sInN1bSI6ImRrOUVWLXBmIn0",
    [2],
  ],
  [
    "t/rows?sort=-v&nulls=last&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6InZxWEtNWVZnIiwic2lkZSI6ImFmdGVyIiwiYXQiOlsiw6kiLCIyIl0sInN1bSI6ImxUejVic29NIn0",
    [3],
  ],
  [
    "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6ImFWWS1zbzR3Iiwic2lkZSI6ImFmdGVyIiwiYXQiOltdLCJiYWNrIjp0cnVlLCJzdW0iOiJ6Y0NuUy1tLSJ9",
    [3, 4],
  ],
  [
    "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6ImFWWS1zbzR3Iiwic2lkZSI6ImJlZm9yZSIsImF0IjpbIjMiXSwiYmFjayI6dHJ1ZSwic3VtIjoiVEhGVW54Z0cifQ",
    [1, 2],
  ],
  [
    "w/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6Imk0elZDQkhwIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbXSwib2Zmc2V0IjoyLCJzdW0iOiItWlQ2T0NxYSJ9",
    [3, 4],
  ],
];
