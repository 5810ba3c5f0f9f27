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
export function bigTables(database) {
  const columns = "n integer NOT NULL, tie integer, skew double precision NOT NULL";
  const values = `n, CASE WHEN n % 10 = 0 THEN NULL WHEN n > 40000 THEN 7 ELSE n % 5 END, exp(CAST(n * 7919 % 10007 AS double precision) / 300) FROM ${database.bigSeries(ROWS)}`;
  return [
    ...Object.entries(KEYS).map(([name, key]) => {
      const textKey = name === "text";
      return `CREATE TABLE ${name} (id ${textKey ? "text" : database.types.bigKey} PRIMARY KEY, ${columns}) ${database.bigTableOptions({ textKey })};
        INSERT INTO ${name} SELECT ${key}, ${values} ORDER BY 1`;
    }),
    database.compositeTable({
      name: "composite",
      columns: `part integer, id integer, ${columns}`,
      key: ["part", "id"],
      partitions: { values: [0, 1] },
    }),
    `INSERT INTO composite SELECT CASE WHEN n > 50000 THEN 1 ELSE 0 END, n, ${values}`,
    "CREATE INDEX dense_tie ON dense (tie, id); CREATE INDEX dense_skew ON dense (skew, id)",
    `CREATE TABLE roomy (id integer PRIMARY KEY, ${columns}) ${database.bigTableOptions({ spreadOut: true })};
     INSERT INTO roomy SELECT * FROM dense`,
    "CREATE VIEW a_view AS SELECT * FROM dense",
  ].join(";\n");
}

export const TABLES = [...Object.keys(KEYS), "composite", "roomy"];
