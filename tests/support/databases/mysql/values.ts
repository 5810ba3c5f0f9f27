// The cases that the shared tests go through on MySQL and MariaDB. `Values` in ../fixture.ts describes each list.
import { isMariaDb } from "../../mysql-server";
import { bare, quoted, WORDS } from "../literals";

// Each type has few values, so that ties are common. An ENUM is compared by its position.
export const valuesByType = {
  integer: bare("-1", "0", "2", "2147483647"),
  "bigint unsigned": bare("18446744073709551615", "18446744073709551614", "9007199254740993", "0"),
  "decimal(30, 20)": bare("1.0", "1.00", "1.00000000000000000001", "-3"),
  float: [
    ["0.699999988079071e0", "0.7"],
    ["0.7000000476837158e0", "0.70000005"],
    ["0", "0"],
    ["16777216", "16777216"],
  ],
  double: bare("0.1e0", "0.30000000000000004e0", "-1e300", "0"),
  "varchar(9) COLLATE utf8mb4_general_ci": WORDS,
  "varchar(9) COLLATE utf8mb4_bin": WORDS,
  "varchar(9) CHARACTER SET latin1": WORDS,
  "varchar(9) CHARACTER SET cp1250": WORDS,
  "char(4) COLLATE utf8mb4_unicode_ci": WORDS,
  "enum('z', 'a', 'm')": [
    ["1", "z"],
    ["2", "a"],
    ["3", "m"],
  ],
  "set('z', 'a')": [
    ["0", ""],
    ["1", "z"],
    ["2", "a"],
    ["3", "z,a"],
  ],
  "bit(9)": bare("0", "1", "256", "511"),
  year: bare("0", "1901", "2155"),
  date: quoted("0000-00-00", "2031-00-00", "2031-05-06", "1000-01-01"),
  "datetime(6)": quoted(
    "2031-05-06 01:00:00.5001",
    "2031-05-06 01:00:00.5002",
    "0000-00-00 00:00:00",
  ),
  "timestamp(6)": quoted(
    "2031-05-06 01:00:00.5001",
    "2031-05-06 01:00:00.5002",
    "1970-01-01 00:00:01",
  ),
  // In MySQL 8.4, IN matches nothing against negative TIME literals, though = does.
  "time(6)": [...quoted("-838:59:59", "-00:00:00.000001", "00:00:00", "100:00:00")].map(
    ([sql, typed]) => [`CAST(${sql} AS TIME(6))`, typed],
  ),
  "varbinary(4)": [
    ["X''", ""],
    ["X'00'", "AA=="],
    ["X'0000'", "AAA="],
    ["X'ff'", "/w=="],
  ],
};

// MySQL's MyISAM has no descending index.
export const unusualTable = {
  name: "MyISAM",
  composite: true,
  options: isMariaDb ? "ENGINE = MyISAM" : "",
  then: [],
};

export const equalSpellings = [
  ["decimal(5, 1)", ["7.0", "8.0"], "7"],
  ["integer", [7, 8], "007"],
  ["double precision", [0.5, 8], "5e-1"],
  ["varchar(3) COLLATE utf8mb4_general_ci", ["a", "b"], "Á  "],
  ["datetime", ["2031-05-06 01:00", "2031-05-07"], "2031-05-06T10:00:00+09:00"],
];

const text = (time) => `'${time}'`;
export const calendar = {
  type: "datetime(6)",
  spellings: [
    ["datetime(6)", text],
    ["timestamp(6)", text],
  ],
  nonTimes: ["'0000-00-00'", "'2031-00-00'"],
};

export const releasedCursors = [
  [
    "t/rows?sort=v&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6ImVWaGxnckY4Iiwic2lkZSI6ImFmdGVyIiwiYXQiOltudWxsLCIxIl0sInN1bSI6IkJNTzdSa1JIIn0",
    [4],
  ],
  [
    "t/rows?sort=v&limit=3&cursor=eyJ2IjoxLCJvcmRlciI6ImVWaGxnckY4Iiwic2lkZSI6ImFmdGVyIiwiYXQiOlt7ImRpZ2VzdCI6IjVjMGUwZWE0MjE1NzFjMzAwYjVkZjZhZSJ9LCIzIl0sInN1bSI6ImJxT2QwNE9EIn0",
    [2],
  ],
  [
    "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6IllnRkNjakZaIiwic2lkZSI6ImFmdGVyIiwiYXQiOltdLCJiYWNrIjp0cnVlLCJzdW0iOiI4VDFsVHkzVyJ9",
    [3, 4],
  ],
  [
    "w/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6IjBWUjVHbF9xIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbXSwib2Zmc2V0IjoyLCJzdW0iOiJDNkJuTjA1YSJ9",
    [3, 4],
  ],
];
