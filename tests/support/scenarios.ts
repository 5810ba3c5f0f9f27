import fc from "fast-check";

const COMPARISONS = { eq: "=", lt: "<", lte: "<=", gt: ">", gte: ">=" };
const NAMES = ["a", "b", "c"];

export function scenarios(database) {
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
          type: fc.constantFrom(...Object.keys(database.valuesByType)),
          nullable: fc.nat(3).map(Boolean),
        }),
      ),
    ),
    key: fc.constantFrom("id", "composite", "unique", "none", "view", database.unusualTable.name),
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
export function compile(database, { columns, key, indexes, rows, sort, nulls, filters, limit }) {
  const unusual = key === database.unusualTable.name ? database.unusualTable : null;
  const composite = key === "composite" || unusual?.composite;
  const required = (i) => !columns[i].nullable || (composite && i === 0);
  const choose = (values, n) => values[n % values.length];
  const valuesOf = (i) => database.valuesByType[columns[i].type];
  const literals = (row) =>
    row.map((n, i) => (n === null && !required(i) ? "NULL" : choose(valuesOf(i), n ?? 0)[0]));
  const term = ({ name, descending }) => `${name} ${descending ? "DESC" : "ASC"}`;

  const constraint = composite
    ? ", PRIMARY KEY (a, id)"
    : { id: ", PRIMARY KEY (id)", unique: ", UNIQUE (id)" }[key];
  const definitions = columns.map(
    ({ type }, i) => `${NAMES[i]} ${type} ${required(i) ? "NOT NULL" : ""}`,
  );
  const setup = [
    "DROP VIEW IF EXISTS v; DROP TABLE IF EXISTS t",
    `CREATE TABLE t (id integer NOT NULL, ${definitions} ${constraint ?? ""}) ${unusual?.options ?? ""}`,
    ...(unusual?.then ?? []),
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

  const address = database.rowAddress;
  const byOffset = key === "view" || (key === "none" && !address);
  const unique = composite
    ? ["a", "id"]
    : byOffset
      ? ["id", ...NAMES]
      : key === "none" || unusual
        ? address.columns
        : ["id"];
  const descending = sort.at(-1)?.descending;
  const order = [
    ...sort.map((item) => `${term(item)} ${nulls ? `NULLS ${nulls}` : ""}`),
    ...unique.map((name) => term({ name, descending })),
  ];
  return {
    setup,
    path: `${key === "view" ? "v" : "t"}/rows?${params}`,
    oracle: `SELECT id FROM t WHERE ${where.join(" AND ")} ORDER BY ${order}`,
    byOffset,
    /** Whether the order can have an index that covers all of it, down to the tiebreaker. */
    indexable: unique !== address?.columns || address.endsIndexes,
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
