import type { Condition, Value } from "../../paging/condition";
import type { Column, Term } from "../../paging/table";
import {
  all,
  any,
  columnRef,
  identifier,
  join,
  likePattern,
  OPERATORS,
  raw,
  sql,
  type Sql,
  type TextOp,
} from "../sql";
import { traitsOf } from "./traits";

/** A value, sent as text and read by the database as the column's type. */
export function valueSql(column: Column, value: Value): Sql {
  const { base, builtin } = traitsOf(column);
  if (builtin === "int2" || builtin === "int4") return sql`CAST(${value} AS int8)`;
  // A plain cast would drop the value's UTC offset, or its time of day.
  if (builtin === "timestamp" || (builtin === "date" && value.includes(":"))) {
    return sql`(CAST(${value} AS timestamptz) AT TIME ZONE 'UTC')`;
  }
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
    case "contains":
    case "starts_with":
      return textMatch(column, ref, test.op, test.text);
    case "glob":
      return sql`CAST(${ref} AS text) COLLATE "C" LIKE ${likePattern("is", test.text).replaceAll("*", "%")} ESCAPE '!'`;
    case "not":
      return sql`(${all(test.all.map(condition))}) IS NOT TRUE`;
    case "native":
    case "search":
      return test.test as Sql;
    default:
      return sql`${compared(column, test.op)} ${valueSql(column, test.value)}`;
  }
}

export function textMatch(column: Column, ref: Sql, op: TextOp, text: string): Sql {
  const collation = identifier(traitsOf(column).foldCollation);
  return sql`CAST(${ref} AS text) COLLATE ${collation} ILIKE ${likePattern(op, text)} ESCAPE '!'`;
}

function oneOf(column: Column, values: Value[]): Sql {
  const items = values.map((value) => valueSql(column, value));
  const equals = compared(column, "eq");
  if (traitsOf(column).array) return any(items.map((item) => sql`${equals} ${item}`));
  return sql`${equals} ANY (ARRAY[${join(items)}])`;
}

/**
 * The column and the operator that ORDER BY agrees with. Off the search path, a bare `<` on citext
 * would compare as text; and a domain over an enum has no operators until it is cast.
 */
function compared(column: Column, op: keyof typeof OPERATORS): Sql {
  const { base, domain, operators } = traitsOf(column);
  const left = domain ? sql`CAST(${columnRef(column)} AS ${raw(base)})` : columnRef(column);
  const operator = operators?.[["lt", "lte", "eq", "gte", "gt"].indexOf(op)] ?? OPERATORS[op];
  return sql`${left} ${raw(operator)}`;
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

export function tieBreaks(column: Column): Sql[] {
  if (IDENTICAL_WHEN_EQUAL.has(traitsOf(column).builtin ?? "")) return [];
  return [sql`CAST(${columnRef(column)} AS text) COLLATE "C"`];
}
