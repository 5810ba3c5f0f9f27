import fc from "fast-check";
import { sqlite } from "./engines";

// Each type's values as [SQL, as typed in a filter]. There are few, so that ties are common.
const quoted = (...texts) => texts.map((text) => [`'${text}'`, text]);
const bare = (...texts) => texts.map((text) => [text, text]);
const WORDS = quoted("", "a", "A", "a ", "é", "null", "10", "9");
const TYPES = {
  SQLite: {
    integer: [...bare("-1", "0", "2", "9007199254740993", "9007199254740994", "2.5")],
    real: [...bare("0.3", "0.30000000000000004", "-1e300", "7"), ["9e999", "Infinity"]],
    text: [...WORDS, ["CAST(x'ff41' AS TEXT)"], ["CAST(x'fe41' AS TEXT)"]],
    "text COLLATE NOCASE": WORDS,
    "text COLLATE RTRIM": WORDS,
    "": [["3"], ["3.0"], ["'3'"], ["x'01'"], ["x''"], ...bare("20"), ...quoted("z")],
  },
  PostgreSQL: {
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
  },
};
const COMPARISONS = { eq: "=", lt: "<", lte: "<=", gt: ">", gte: ">=" };
const NAMES = ["a", "b", "c"];

export function scenarios(engine) {
  const pick = fc.nat(99);
  const terms = (most) =>
    fc.uniqueArray(fc.record({ name: fc.constantFrom(...NAMES, "id"), descending: fc.boolean() }), {
      selector: ({ name }) => name,
      maxLength: most,
    });
  const row = fc.tuple(...NAMES.map(() => fc.option(pick, { freq: 4 })));
  return fc.record({
    columns: fc.tuple(
      ...NAMES.map(() =>
        fc.record({
          type: fc.constantFrom(...Object.keys(TYPES[engine.name])),
          nullable: fc.nat(3).map(Boolean),
        }),
      ),
    ),
    key: fc.constantFrom(
      "id",
      "composite",
      "unique",
      "none",
      "view",
      engine === sqlite ? "without rowid" : "partitioned",
    ),
    indexes: fc.array(terms(4), { maxLength: 2 }),
    takeAdvice: fc.boolean(),
    rows: fc.array(row, { minLength: 4, maxLength: 24, size: "max" }),
    sort: terms(3),
    nulls: fc.constantFrom(undefined, "first", "last"),
    filters: fc.array(
      fc.record({
        at: fc.nat(2),
        op: fc.constantFrom(...Object.keys(COMPARISONS), "ne", "in", "is_null"),
        values: fc.tuple(pick, pick),
      }),
      { maxLength: 2 },
    ),
    limit: fc.integer({ min: 1, max: 4 }),
    direction: fc.constantFrom("next", "prev"),
    writes: fc.array(
      fc.record({ kind: fc.constantFrom("insert", "delete", "update"), id: fc.nat(23), row }),
      { maxLength: 6 },
    ),
  });
}

/** The scenario as SQL and as a request. The ORDER BY is written here from the rules, not by Rowseek. */
export function compile(engine, { columns, key, indexes, rows, sort, nulls, filters, limit }) {
  const composite = key === "composite" || key === "without rowid";
  const required = (i) => !columns[i].nullable || (composite && i === 0);
  const choose = (values, n) => values[n % values.length];
  const valuesOf = (i) => TYPES[engine.name][columns[i].type];
  const literals = (row) =>
    row.map((n, i) => (n === null && !required(i) ? "NULL" : choose(valuesOf(i), n ?? 0)[0]));
  const term = ({ name, descending }) => `${name} ${descending ? "DESC" : "ASC"}`;

  const constraint = composite
    ? ", PRIMARY KEY (a, id)"
    : { id: ", PRIMARY KEY (id)", unique: ", UNIQUE (id)" }[key];
  const suffix = { "without rowid": "WITHOUT ROWID", partitioned: "PARTITION BY HASH (id)" }[key];
  const definitions = columns.map(
    ({ type }, i) => `${NAMES[i]} ${type} ${required(i) ? "NOT NULL" : ""}`,
  );
  const setup = [
    "DROP VIEW IF EXISTS v; DROP TABLE IF EXISTS t",
    `CREATE TABLE t (id integer NOT NULL, ${definitions} ${constraint ?? ""}) ${suffix ?? ""}`,
    ...(key === "partitioned" ? [0, 1] : []).map(
      (n) => `CREATE TABLE t${n} PARTITION OF t FOR VALUES WITH (MODULUS 2, REMAINDER ${n})`,
    ),
    ...indexes
      .filter((index) => index.length > 0)
      .map((index, i) => `CREATE INDEX i${i} ON t (${index.map(term)})`),
    `INSERT INTO t VALUES ${rows.map((row, i) => `(${(i * 7) % 24}, ${literals(row)})`)}`,
    "CREATE VIEW v AS SELECT * FROM t",
  ].join(";\n");

  const params = new URLSearchParams({ limit, fields: "id", ...(nulls && { nulls }) });
  if (sort.length > 0)
    params.set(
      "sort",
      sort.map(({ name, descending }) => (descending ? "-" : "") + name),
    );
  const where = ["1 = 1"];
  const listed = new Set();
  for (const { at, op, values } of filters) {
    if (op === "in" && listed.has(at)) continue;
    if (op === "in") listed.add(at);
    const name = NAMES[at];
    const [one, two] = values.map((n) =>
      choose(
        valuesOf(at).filter(([, typed]) => typed !== undefined),
        n,
      ),
    );
    const typed =
      op === "is_null" ? [String(values[0] % 2 === 0)] : op === "in" ? [one[1], two[1]] : [one[1]];
    for (const value of typed) params.append(`filter[${name}][${op}]`, value);
    where.push(
      {
        is_null: `${name} IS ${typed[0] === "true" ? "" : "NOT"} NULL`,
        in: `${name} IN (${one[0]}, ${two[0]})`,
        ne: `${name} IS DISTINCT FROM ${one[0]}`,
      }[op] ?? `${name} ${COMPARISONS[op]} ${one[0]}`,
    );
  }

  const physical = engine === sqlite ? ["rowid"] : ["ctid", "tableoid"];
  const unique = composite
    ? ["a", "id"]
    : ({ none: physical, partitioned: physical, view: ["id", ...NAMES] }[key] ?? ["id"]);
  const descending = sort.at(-1)?.descending;
  const order = [
    ...sort.map((item) => `${term(item)} ${nulls ? `NULLS ${nulls}` : ""}`),
    ...unique.map((name) => term({ name, descending })),
  ];
  return {
    setup,
    path: `${key === "view" ? "v" : "t"}/rows?${params}`,
    oracle: `SELECT id FROM t WHERE ${where.join(" AND ")} ORDER BY ${order}`,
    write: ({ kind, id, row }) =>
      ({
        insert: `INSERT INTO t VALUES (${id}, ${literals(row)})`,
        delete: `DELETE FROM t WHERE id = ${id}`,
        update: `UPDATE t SET (a, b, c) = (${literals(row)}) WHERE id = ${id}`,
      })[kind],
  };
}

export function assertProperty(property, runs) {
  return fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? runs),
    includeErrorInReport: true,
  });
}
