// The cases that the shared tests go through on SQLite. `Values` in ../fixture.ts describes each list.
import { bare, quoted, WORDS } from "../literals";

// Each type has few values, so that ties are common.
export const valuesByType = {
  integer: [...bare("-1", "0", "2", "9007199254740993", "9007199254740994", "2.5")],
  real: [...bare("0.3", "0.30000000000000004", "-1e300", "7"), ["9e999", "Infinity"]],
  text: [...WORDS, ["CAST(x'ff41' AS TEXT)"], ["CAST(x'fe41' AS TEXT)"]],
  "text COLLATE NOCASE": WORDS,
  "text COLLATE RTRIM": WORDS,
  "": [["3"], ["3.0"], ["'3'"], ["x'01'"], ["x''"], ...bare("20"), ...quoted("z")],
};

export const unusualTable = {
  name: "without rowid",
  composite: true,
  options: "WITHOUT ROWID",
  then: [],
};

export const equalSpellings = [
  ["REAL", [7, 8], "7"],
  ["INTEGER", [7, 8], "7.0"],
  ["TEXT COLLATE NOCASE", ["Ann", "Bob"], "ANN"],
  ["TEXT COLLATE RTRIM", ["a", "b"], "a  "],
];

const text = (time) => `'${time}'`;
export const calendar = {
  type: "TEXT",
  spellings: [
    ["TEXT", text],
    ["DATETIME", (time) => text(time.replace("T", " ").replace("Z", ""))],
    [
      "TEXT",
      (time, i) =>
        text(
          i % 2
            ? time
            : `${new Date(Date.parse(time) + 9 * 3600e3).toISOString().slice(0, -1)}+09:00`,
        ),
    ],
    ["INTEGER", (time) => Math.floor(Date.parse(time) / 1000)],
    ["DATETIME", (time) => Date.parse(time)],
    ["REAL", (time) => `julianday('${time}')`],
  ],
  nonTimes: ["'soon'", "''"],
};

export const releasedCursors = [
  [
    "t/rows?sort=v&nulls=first&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6Inl0a2lhVHJCIiwic2lkZSI6ImFmdGVyIiwiYXQiOltudWxsLCJpMSJdLCJzdW0iOiJhZWhBQ21kZyJ9",
    [4],
  ],
  [
    "t/rows?sort=v&nulls=first&limit=3&cursor=eyJ2IjoxLCJvcmRlciI6Inl0a2lhVHJCIiwic2lkZSI6ImFmdGVyIiwiYXQiOlt7ImRpZ2VzdCI6ImY0MDVkNDgzOTY1ZGY3MGYzNTJlMjE1YSJ9LCJpMyJdLCJzdW0iOiJvejFrN1JFeiJ9",
    [2],
  ],
  [
    "t/rows?sort=-v&nulls=last&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6IklyQWx0dkotIiwic2lkZSI6ImFmdGVyIiwiYXQiOlsidMOpIiwiaTIiXSwic3VtIjoidUl2TFRRWEMifQ",
    [3],
  ],
  [
    "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6Ii1oVFl3RHBQIiwic2lkZSI6ImFmdGVyIiwiYXQiOltdLCJiYWNrIjp0cnVlLCJzdW0iOiJ1cTB5cWVTViJ9",
    [3, 4],
  ],
  [
    "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6Ii1oVFl3RHBQIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbImkzIl0sImJhY2siOnRydWUsInN1bSI6IlNsX21FVnAyIn0",
    [1, 2],
  ],
  [
    "w/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6IlZtRW1GbWUwIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbXSwib2Zmc2V0IjoyLCJzdW0iOiJDWkJfTmFLTyJ9",
    [3, 4],
  ],
];
