import type { Condition } from "../../paging/condition";
import type { Column, Term } from "../../paging/table";
import {
  all,
  columnRef,
  join,
  likePattern,
  OPERATORS,
  raw,
  sql,
  type Sql,
  type TextOp,
} from "../sql";
import { valueSql } from "./stored";
import { traitsOf } from "./traits";

export function condition(test: Condition): Sql {
  const ref = columnRef(test.column);
  switch (test.op) {
    case "null":
      return sql`${ref} IS NULL`;
    case "not-null":
      return sql`${ref} IS NOT NULL`;
    case "in":
      return sql`${ref} IN (${join(test.values.map(valueSql))})`;
    case "contains":
    case "starts_with":
      return textMatch(ref, test.op, test.text);
    case "glob":
      return sql`${ref} GLOB ${test.text.replace(/[?[]/g, "[$&]")}`;
    case "not":
      return sql`NOT coalesce(${all(test.all.map(condition))}, 0)`;
    case "native":
    case "search":
      return sql`(${test.test as Sql})`;
    default:
      return sql`${ref} ${raw(OPERATORS[test.op])} ${valueSql(test.value)}`;
  }
}

/** LIKE folds only ASCII. For other alphabets GLOB is given each letter in all its cases: `[éÉ]`. */
export function textMatch(ref: Sql, op: TextOp, text: string): Sql {
  if (/^[ -~]*$/.test(text)) return sql`${ref} LIKE ${likePattern(op, text)} ESCAPE '!'`;
  const pattern = [...text].map((letter) => {
    const upper = letter.toUpperCase();
    const cases = new Set([
      letter,
      upper,
      letter.toLowerCase(),
      upper.toLowerCase(),
      OTHER_CASE[upper] ?? letter,
    ]);
    const single = [...cases].filter((spelling) => [...spelling].length === 1);
    return single.length > 1 || "*?[".includes(letter) ? `[${single.join("")}]` : letter;
  });
  return sql`${ref} GLOB ${`${op === "contains" ? "*" : ""}${pattern.join("")}${op === "is" ? "" : "*"}`}`;
}

/** Forms that no change of case leads to, by the upper case that they share. */
const OTHER_CASE: Record<string, string> = { Σ: "ς", SS: "ẞ" };

export function orderBy({ column, descending, nullsFirst }: Term): Sql {
  const nulls = nullsFirst !== descending ? "" : nullsFirst ? " NULLS FIRST" : " NULLS LAST";
  return sql`${columnRef(column)}${raw((descending ? " DESC" : "") + nulls)}`;
}

export function tieBreaks(column: Column): Sql[] {
  const { collation, affinity } = traitsOf(column);
  return [
    ...(collation === "BINARY" ? [] : [sql`${columnRef(column)} COLLATE BINARY`]),
    ...(affinity === "none" ? [sql`typeof(${columnRef(column)})`] : []),
  ];
}
