import { sqlite } from "./engines";

export const ROWS = 240_000;

/** Keys that are hard to probe, as SQL in the row number `n`. */
const KEYS = {
  dense: "n",
  thinning: "n * n",
  islands:
    "n + CASE WHEN n > 200000 THEN 9000000000000000000 WHEN n > 30000 THEN 1000000000000 ELSE 0 END",
  crowded_then_sparse: "CASE WHEN n <= 120000 THEN n ELSE (n - 120000) * 1000000007 END",
  burst:
    "CASE WHEN n <= 70000 THEN n * 600000 WHEN n <= 190000 THEN 42000000000 + n ELSE n * 600000 - 72000000000 END",
  scattered: "(n * 2654435761) % 4294967291 * 1000003",
  text: "'user' || n || '@example'",
};

/** A table for each kind of key. `n` numbers its rows; `tie` is mostly one value; `skew` has a long tail. */
export function bigTables(engine) {
  const series =
    engine === sqlite ? engine.series(ROWS) : `generate_series(1::bigint, ${ROWS}) AS s(n)`;
  const [integer, withoutRowid] = engine === sqlite ? ["integer", "WITHOUT ROWID"] : ["bigint", ""];
  const manual = engine === sqlite ? "" : "WITH (autovacuum_enabled = off)";
  const columns = "n integer NOT NULL, tie integer, skew double precision NOT NULL";
  const values = `n, CASE WHEN n % 10 = 0 THEN NULL WHEN n > 40000 THEN 7 ELSE n % 5 END, exp((n * 7919 % 10007) / 300.0) FROM ${series}`;
  return [
    ...Object.entries(KEYS).map(
      ([
        name,
        key,
      ]) => `CREATE TABLE ${name} (id ${name === "text" ? "text" : integer} PRIMARY KEY, ${columns}) ${name === "text" ? withoutRowid : ""} ${manual};
        INSERT INTO ${name} SELECT ${key}, ${values} ORDER BY 1`,
    ),
    `CREATE TABLE composite (part integer, id integer, ${columns}, PRIMARY KEY (part, id)) ${engine === sqlite ? withoutRowid : "PARTITION BY LIST (part)"}`,
    ...(engine === sqlite
      ? []
      : [0, 1].map(
          (part) =>
            `CREATE TABLE composite_${part} PARTITION OF composite FOR VALUES IN (${part}) ${manual}`,
        )),
    `INSERT INTO composite SELECT CASE WHEN n > 50000 THEN 1 ELSE 0 END, n, ${values}`,
    "CREATE INDEX dense_tie ON dense (tie, id); CREATE INDEX dense_skew ON dense (skew, id)",
    // On PostgreSQL, enough blocks that TABLESAMPLE takes only some.
    `CREATE TABLE roomy (id integer PRIMARY KEY, ${columns}) ${manual.replace("(", "(fillfactor = 10, ")};
     INSERT INTO roomy SELECT * FROM dense`,
    "CREATE VIEW a_view AS SELECT * FROM dense",
  ].join(";\n");
}

export const TABLES = [...Object.keys(KEYS), "composite", "roomy"];
