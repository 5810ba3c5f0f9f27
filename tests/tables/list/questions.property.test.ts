import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { assertProperty } from "../../support/scenarios";

const COMPARISONS = { lt: "<", lte: "<=", gt: ">", gte: ">=" };
const MEMBERS = ["1", "2", "2.5", "10", '"a"', '"b"', '"ab"', '"2"', "null"];
const WORDS = ["a", "b", "ab", "2"];
const NUMBERS = ["1", "2", "2.5", "10"];

/** Every third document lacks a member or is NULL, and the rest mix numbers and strings. */
function documentOf(n) {
  const member = (shift) => MEMBERS[(n * 5 + shift) % MEMBERS.length];
  return (
    ["NULL", "'{}'", `'{"k": [${member(0)}]}'`][n % 9] ??
    `'{"k": ${member(1)}, "u": {"v": ${member(n)}}, "l": [0, ${member(3)}]}'`
  );
}

function rowsOf(count, parents) {
  return Array.from({ length: count }, (_, i) => {
    const n = i + 1;
    const parent = n % 5 === 0 ? "NULL" : ((n * 3) % parents) + 1;
    return `(${n}, ${parent}, ${n % 4 === 0 ? "NULL" : n % 3}, ${n % 7 === 0 ? "NULL" : `'${WORDS[(n * n + (n >> 1)) % 4]}'`}, ${documentOf(n)})`;
  });
}

describe.each(
  databases.flatMap((database) => [false, true].map((indexed) => ({ database, indexed }))),
)("questions on $database.name (with indexes: $indexed)", ({ database, indexed }) => {
  const table = (name, parent) =>
    `CREATE TABLE ${name} (id integer PRIMARY KEY, up integer REFERENCES ${parent}, n integer, s text, doc ${database.types.json});`;
  const indexes = ["t (up)", "t (n, id)", "t (s)", "p (up)", "p (s)"].map(
    (on, i) => `CREATE INDEX i${i} ON ${on};`,
  );
  const db = withDatabase(
    database,
    `${table("g", "g")} ${table("p", "g")} ${table("t", "p")} ${indexed ? indexes.join("") : ""}
      INSERT INTO g VALUES ${rowsOf(6, 6)}; INSERT INTO p VALUES ${rowsOf(11, 6)}; INSERT INTO t VALUES ${rowsOf(30, 11)}`,
  );
  const FROM =
    "t LEFT JOIN p ON p.id = t.up LEFT JOIN g ON g.id = p.up LEFT JOIN g AS h ON h.id = g.up";

  const paths = fc
    .tuple(
      fc.nat(3),
      fc.constantFrom(["n"], ["s"], ["doc", "k"], ["doc", "u", "v"], ["doc", "l", 1]),
    )
    .map(([keys, [column, ...steps]]) => {
      const ref = `${"tpgh"[keys]}.${column}`;
      const sql =
        steps.length > 0
          ? database.jsonMember(ref, steps)
          : { value: ref, [column === "n" ? "number" : "string"]: ref };
      return {
        name: [...Array(keys).fill("up"), column, ...steps].join("."),
        isMixed: steps[0] === "k",
        ...sql,
      };
    });

  /** One test, as a parameter's end and its values, and as SQL that is written here from the rules. */
  const tests = fc
    .tuple(
      paths,
      fc.constantFrom(
        ...Object.keys(COMPARISONS),
        "eq",
        "ne",
        "in",
        "not_in",
        "contains",
        "not_contains",
        "ends_with",
        "is_null",
      ),
      fc.nat(99),
      fc.nat(99),
    )
    // An array's text is compared differently by each database.
    .filter(([path, op]) => !(path.isMixed && /^g|^l|contains|ends/.test(op)))
    .filter(([path, op]) => path.string || !/contains|ends/.test(op))
    .map(([{ name, value, number, string }, op, ...picks]) => {
      const pool = !string ? ["0", "1", "2"] : !number ? WORDS : [...WORDS, ...NUMBERS];
      const [one, two] = picks.map((n) => pool[n % pool.length]);
      const compare = (sign, text) =>
        [
          number && /^\d/.test(text) && `${number} ${sign} ${text}`,
          string &&
            `(${string} ${sign} '${text}' ${number && /^\d/.test(text) ? `AND ${string} < ':'` : ""})`,
        ]
          .filter(Boolean)
          .join(" OR ");
      const letter = picks[0] % 2 ? "a" : "b";
      const [values, sql] = {
        eq: [[one], compare("=", one)],
        in: [[one, two], `${compare("=", one)} OR ${compare("=", two)}`],
        contains: [[letter], `${string} LIKE '%${letter}%'`],
        ends_with: [[letter], `${string} LIKE '%${letter}'`],
        is_null: [[String(picks[0] % 2 === 0)], `${value} IS ${picks[0] % 2 ? "NOT" : ""} NULL`],
      }[{ ne: "eq", not_in: "in", not_contains: "contains" }[op] ?? op] ?? [
        [one],
        compare(COMPARISONS[op], one),
      ];
      return {
        end: `[${name}][${op}]`,
        values,
        sql: /^n/.test(op) ? `(${sql}) IS NOT TRUE` : `(${sql})`,
      };
    });

  const questions = fc.record({
    filters: fc.uniqueArray(tests, { maxLength: 1 }),
    groups: fc.array(
      fc.uniqueArray(tests, { minLength: 1, maxLength: 3, selector: ({ end }) => end }),
      { maxLength: 2 },
    ),
    sort: fc.uniqueArray(fc.tuple(paths, fc.boolean()), {
      maxLength: 2,
      selector: ([{ name }]) => name,
    }),
    nulls: fc.constantFrom("first", "last"),
    mode: fc.constantFrom("", "max_age=60", "budget_ms=0", "budget_ms=500&labels=true"),
  });

  test("a walk and a count give what joins and ORDER BY do", { timeout: 900_000 }, async () => {
    const property = fc.asyncProperty(questions, async ({ filters, groups, sort, nulls, mode }) => {
      Object.assign(db.served.settings, { sliceRows: 7, readAheadRows: 12 });
      const heads = [["filter", filters], ...groups.map((group, i) => [`any[g${i}]`, group])];
      const params = new URLSearchParams(
        heads.flatMap(([head, some]) =>
          some.flatMap(({ end, values }) => values.map((value) => [head + end, value])),
        ),
      );
      const where = [
        "1 = 1",
        ...filters.map(({ sql }) => sql),
        ...groups.map((group) => `(${group.map(({ sql }) => sql).join(" OR ")})`),
      ];
      const order = [
        ...sort.map(([{ value }, down]) => `${value} ${down ? "DESC" : ""} NULLS ${nulls}`),
        `t.id ${sort.at(-1)?.[1] ? "DESC" : ""}`,
      ];
      const oracle = `SELECT t.id FROM ${FROM} WHERE ${where.join(" AND ")} ORDER BY ${order}`;
      const expected = await db.oracle(oracle);
      expect((await db.page(`t/count?${params}`)).data.count, oracle).toBe(expected.length);
      if (sort.length > 0)
        params.set(
          "sort",
          sort.map(([{ name }, down]) => (down ? "-" : "") + name),
        );
      expect(
        await db.walkIds(`t/rows?${params}&nulls=${nulls}&limit=5&fields=id,up&${mode}`),
        oracle,
      ).toEqual(expected);
    });
    await assertProperty(property, 60);
  });
});
