/** Writes conditions and ORDER BY terms in PostgreSQL's SQL. */
import {
  all,
  any,
  anyOfAll,
  columnRef,
  COMPARISONS,
  globPattern,
  identifier,
  join,
  likePattern,
  raw,
  sql,
  type Sql,
} from "@/lib/db/sql/fragments";
import { accentPattern } from "@/lib/db/values/accents";
import type { Condition, TextPattern, Value } from "@/lib/paging/condition";
import type { Column, Term } from "@/lib/schema/table";
import { traitsOf } from "../catalog/traits";

/** Binds a value as text, and casts it to the column's type. */
export function valueSql(column: Column, value: Value): Sql {
  const { base, builtin, nameable, typedNull } = traitsOf(column);
  if (builtin === "int2" || builtin === "int4") return sql`CAST(${value} AS int8)`;
  // A plain cast would drop the value's UTC offset, or its time of day.
  if (builtin === "timestamp" || (builtin === "date" && value.includes(":"))) {
    return sql`(CAST(${value} AS timestamptz) AT TIME ZONE 'UTC')`;
  }
  // The type cannot be named, so the value takes it from the other arm of a CASE. The planner drops that arm.
  if (!nameable) return sql`CASE WHEN true THEN ${value} ELSE ${raw(typedNull)} END`;
  return sql`CAST(${value} AS ${raw(base)})`;
}

export function condition(test: Condition): Sql {
  const { column } = test;
  const ref = columnRef(column);
  switch (test.op) {
    // Plain IS NULL looks inside a composite value, and ORDER BY does not.
    case "null":
      return sql`${ref} IS NOT DISTINCT FROM NULL`;
    case "not-null":
      return sql`${ref} IS DISTINCT FROM NULL`;
    case "in":
      return oneOf(column, test.values);
    case "like":
      return textMatch(column, column.member ? bareText(ref) : ref, test.pattern);
    case "glob":
      return sql`CAST(${ref} AS text) COLLATE "C" LIKE ${globPattern(test.text)} ESCAPE '!'`;
    case "not":
      return sql`(${all(test.all.map(condition))}) IS NOT TRUE`;
    case "any":
      return anyOfAll(test.options, condition);
    case "native":
    case "search":
      return test.test as Sql;
    default:
      return compare(column, test.op, valueSql(column, test.value));
  }
}

/** Writes a JSON value as text, and a string without its quotes. */
export function bareText(json: Sql): Sql {
  return sql`(${json} #>> '{}')`;
}

export function textMatch(column: Column, ref: Sql, pattern: TextPattern): Sql {
  const { foldCollation, encoding } = traitsOf(column);
  const text = sql`CAST(${ref} AS text)`;
  const like = (wanted: TextPattern): Sql =>
    sql`${text} COLLATE ${identifier(foldCollation)} ILIKE ${likePattern(wanted)} ESCAPE '!'`;
  const accents =
    pattern.anyAccent && /^(UTF8|LATIN1)$/.test(encoding) && accentPattern(pattern.text);
  if (!accents) return like(pattern);
  const isUtf8 = encoding === "UTF8";
  const pieces = accents.characters.map((forms) => {
    const held = forms.filter((form) => isUtf8 || form <= "\xff");
    return `[${held.join("").replace(/[\\^[\]-]/g, "\\$&")}]${isUtf8 ? "[\u0300-\u036f]*" : ""}`;
  });
  const regex = `${pattern.anyBefore ? "" : "^"}${pieces.join("")}${pattern.anyAfter ? "" : "$"}`;
  const loosely = sql`${text} COLLATE "C" ~ ${regex}`;
  if (!isUtf8) return loosely;
  // The regular expression is the slower, and only text beyond ASCII needs it.
  return sql`CASE WHEN octet_length(${text}) > length(${text}) THEN ${loosely} ELSE ${like({ ...pattern, text: accents.plain })} END`;
}

export function pointsAt(foreignKey: Column, key: Column): Sql {
  const [own, { collation }] = [baseValue(foreignKey), traitsOf(key)];
  const differs =
    collation && traitsOf(foreignKey).collation && traitsOf(foreignKey).collation !== collation;
  return compare(key, "eq", differs ? sql`${own} COLLATE ${raw(collation)}` : own);
}

/** An index can seek by an array, even inside an OR, where it cannot by `IN (SELECT …)`. */
export function pointsAmong(foreignKey: Column, key: Column, rows: Sql): Sql | null {
  const [own, theirs] = [traitsOf(foreignKey), traitsOf(key)];
  if (
    own.family !== theirs.family ||
    own.collation !== theirs.collation ||
    own.array ||
    !own.operable
  )
    return null;
  return compare(foreignKey, "eq", sql`ANY (ARRAY(SELECT ${baseValue(key)} FROM ${rows}))`);
}

function oneOf(column: Column, values: Value[]): Sql {
  const items = values.map((value) => valueSql(column, value));
  const { array, operable } = traitsOf(column);
  if (array || !operable) return any(items.map((item) => compare(column, "eq", item)));
  return compare(column, "eq", sql`ANY (ARRAY[${join(items)}])`);
}

/** Casts a domain's column to its base type. A domain over an enum has no operators without that. */
export function baseValue(column: Column): Sql {
  const { base, domain, nameable } = traitsOf(column);
  const ref = columnRef(column);
  if (!domain) return ref;
  return nameable ? sql`CAST(${ref} AS ${raw(base)})` : sql`CASE WHEN true THEN ${ref} END`;
}

/**
 * Compares with the operator that ORDER BY uses. If citext's schema is off the search path, a bare `<` compares as
 * text.
 */
function compare(column: Column, op: keyof typeof COMPARISONS, value: Sql): Sql {
  const { operators, operable } = traitsOf(column);
  const left = baseValue(column);
  // The role may not name these operators, but an array comparison uses them without naming them.
  if (!operable)
    return sql`(${columnRef(column)} IS DISTINCT FROM NULL AND ARRAY[${left}] ${raw(COMPARISONS[op])} ARRAY[${value}])`;
  const operator = operators?.[["lt", "lte", "eq", "gte", "gt"].indexOf(op)] ?? COMPARISONS[op];
  return sql`${left} ${raw(operator)} ${value}`;
}

export function direction({ descending, nullsFirst }: Term): string {
  const nulls = nullsFirst === descending ? "" : nullsFirst ? " NULLS FIRST" : " NULLS LAST";
  return (descending ? " DESC" : "") + nulls;
}

export function orderBy(term: Term): Sql {
  return sql`${columnRef(term.column)}${raw(direction(term))}`;
}

const IDENTICAL_WHEN_EQUAL = new Set([
  "bool",
  "int2",
  "int4",
  "int8",
  "uuid",
  "date",
  "timestamp",
  "timestamptz",
  "bytea",
]);

export function tieBreaks(columns: Column[], room: number): Sql[] {
  const terms = columns
    .filter((column) => !IDENTICAL_WHEN_EQUAL.has(traitsOf(column).builtin ?? ""))
    .map((column) => sql`CAST(${columnRef(column)} AS text) COLLATE "C"`);
  return terms.length <= room ? terms : [sql`ARRAY[${join(terms)}]`];
}
