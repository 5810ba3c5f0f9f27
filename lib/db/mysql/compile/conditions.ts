/** Writes conditions in MySQL's SQL. */
import {
  all,
  any,
  anyOfAll,
  columnRef,
  COMPARISONS,
  globPattern,
  join,
  likePattern,
  raw,
  sql,
  type Sql,
} from "@/lib/db/sql/fragments";
import { accentPattern } from "@/lib/db/values/accents";
import type { Comparison, Condition, TextPattern, Value } from "@/lib/paging/condition";
import type { Column } from "@/lib/schema/table";
import { kindOf, traitsOf } from "../catalog/traits";
import { sortParts } from "./members";
import { showAsText } from "./renderer";
import { asExactText, asUtf8, comparable, isNull, valueSql } from "./values";

export function condition(test: Condition): Sql {
  const { column } = test;
  const ref = columnRef(column);
  switch (test.op) {
    case "null":
      return isNull(ref);
    case "not-null":
      return sql`${ref} IS NOT NULL`;
    case "in":
      return kindOf(column) === "member"
        ? any(test.values.map((value) => compare(column, "eq", value)))
        : sql`${comparable(column)} IN (${join(test.values.map((value) => valueSql(column, value)))})`;
    case "like":
      return textMatch(column, showAsText(column, ref), test.pattern);
    case "glob":
      return sql`${asExactText(ref)} LIKE ${globPattern(test.text)} ESCAPE '!'`;
    case "not":
      return sql`(${all(test.all.map(condition))}) IS NOT TRUE`;
    case "any":
      return anyOfAll(test.options, condition);
    case "native":
    case "search":
      return test.test as Sql;
    default:
      return compare(column, test.op, test.value);
  }
}

function compare(column: Column, op: "eq" | Comparison, value: Value): Sql {
  const [ref, given, operator] = [
    comparable(column),
    valueSql(column, value),
    raw(COMPARISONS[op]),
  ];
  if (kindOf(column) === "member")
    return sql`(${join(sortParts(ref))}) ${operator} (${join(sortParts(given))})`;
  if (kindOf(column) === "enum") return amongPositions(column, op, Number(value));
  return sql`${ref} ${operator} ${given}`;
}

/** An ENUM's index seeks by a list of values, but not by a bound. Position 0 is that of an invalid value. */
function amongPositions(column: Column, op: "eq" | Comparison, bound: number): Sql {
  const passes = (at: number): boolean =>
    at === bound ? op.includes("e") : op[0] === (at < bound ? "l" : "g");
  const positions = Array.from(
    { length: traitsOf(column).labels!.length + 1 },
    (_, at) => at,
  ).filter(passes);
  return positions.length > 0 ? sql`${columnRef(column)} IN (${raw(positions.join())})` : any([]);
}

/** The column's own collation may ignore accents or heed case, so it is not used. */
export function textMatch(_column: Column, value: Sql, pattern: TextPattern): Sql {
  const text = asExactText(value);
  const like = (wanted: TextPattern): Sql =>
    sql`lower(${text}) LIKE lower(${asExactText(sql`${likePattern(wanted)}`)}) ESCAPE '!'`;
  const accents = pattern.anyAccent && accentPattern(pattern.text);
  if (!accents) return like(pattern);
  const pieces = accents.characters.map(
    (forms) => `[${forms.join("").replace(/[!-/:-@[-`{-~]/g, "\\$&")}][\u0300-\u036f]*`,
  );
  const regex = `${pattern.anyBefore ? "" : "^"}${pieces.join("")}${pattern.anyAfter ? "" : "$"}`;
  // The regular expression is the slower, and only text beyond ASCII needs it.
  return sql`IF(octet_length(${asUtf8(value)}) > char_length(${asUtf8(value)}),
    ${text} REGEXP ${regex}, ${like({ ...pattern, text: accents.plain })})`;
}

/** Both ends of a foreign key have the same type and collation. */
export function pointsAt(foreignKey: Column, key: Column): Sql {
  return sql`${columnRef(key)} = ${columnRef(foreignKey)}`;
}

export function pointsAmong(foreignKey: Column, key: Column, rows: Sql): Sql {
  return sql`${columnRef(foreignKey)} IN (SELECT ${columnRef(key)} FROM ${rows})`;
}
