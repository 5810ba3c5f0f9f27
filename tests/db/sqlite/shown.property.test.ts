// Any value, as shown, finds itself.
import fc from "fast-check";
import { describe, test } from "vitest";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";
import { assertProperty } from "../../support/scenarios";
import {
  bytes,
  double,
  expectFound,
  hexOf,
  instant,
  iso,
  quote,
  text,
} from "../../support/shown-values";

describe("SQLite", () => {
  const db = withDatabase(sqlite);
  const ZONES = [
    "",
    "Z",
    "+00:00",
    "+0000",
    " +0000 UTC",
    "+09",
    "-0530",
    " +0200 CEST m=+0.5",
    " UTC",
    "+01:00[Europe/Paris]",
  ];
  const time = fc
    .tuple(
      iso,
      fc.constantFrom(10, 16, 19, 21, 23),
      fc.constantFrom("T", " "),
      fc.constantFrom(...ZONES),
      fc.constantFrom("-", "-", "-", "/"),
    )
    .map(([stamp, length, separator, zone, mark]) =>
      quote(
        stamp.slice(0, length).replace("T", separator).replaceAll("-", mark) +
          (length > 10 ? zone : ""),
      ),
    );
  const anything = fc.oneof(
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String),
    fc.integer({ min: -1, max: 1234 }).map(String),
    double.map((n) => String(n).replace("Infinity", "9e999")),
    text.map(quote),
    bytes.map((some) => `x'${hexOf(some)}'`),
    bytes.map((some) => `CAST(x'${hexOf(some)}' AS TEXT)`),
    time,
    instant.map((date) => String(date.getTime())),
  );
  const mostly = (usual) =>
    fc.array(fc.oneof({ arbitrary: usual, weight: 4 }, anything), { minLength: 1, maxLength: 5 });

  test.each([
    "",
    "TEXT",
    "TEXT COLLATE NOCASE",
    "TEXT COLLATE RTRIM",
    "INTEGER",
    "REAL",
    "NUMERIC",
    "BLOB",
    "BOOLEAN",
    "DATETIME",
    "uuid",
  ])("in a column declared %j", (type) =>
    assertProperty(
      fc.asyncProperty(
        fc.oneof(
          mostly(anything),
          mostly(time),
          mostly(instant.map((date) => String(date.getTime()))),
        ),
        fc.constantFrom("t", "indexed", "view"),
        async (values, shape) => {
          // A compound view passes on values of any class. Under REAL, SQLite rounds some as it shows them and not as it filters.
          await db.exec(`DROP VIEW IF EXISTS w; DROP TABLE IF EXISTS t; CREATE TABLE t (id INTEGER PRIMARY KEY, v ${type});
              INSERT INTO t (v) VALUES ${values.map((value) => `(${value})`)};
              CREATE VIEW w AS SELECT id, v FROM t ${type === "REAL" ? "" : `UNION ALL SELECT 99, ${values[0]}`};
              ${shape === "indexed" ? "CREATE INDEX i ON t (v)" : ""}`);
          await expectFound(db, shape === "view" ? "w" : "t");
        },
      ),
      15,
    ),
  );
});
