import type { Column } from "@/lib/schema/table";

/**
 * A stored value, as text that only its dialect can read. Only the database compares values, since collations and types
 * make any comparison in JavaScript wrong.
 */
export type Value = string;

export type Comparison = "lt" | "lte" | "gt" | "gte";

/** Literal text, and whether other text may come before it and after it. With neither, it is the whole value. */
export interface TextPattern {
  text: string;
  anyBefore?: boolean;
  anyAfter?: boolean;
  /** Whether a letter matches itself with any accent or none, where the database can do that. */
  anyAccent?: boolean;
}

/** One test on one column. Filters and ranges are both lists of these, ANDed. */
export type Condition = { column: Column } & (
  | { op: "null" }
  | { op: "not-null" }
  | { op: "eq" | Comparison; value: Value }
  // `spellings` marks a list of the ways that one value may be stored, such as 1 and 't'. Index advice treats it as one
  // equality, and `narrowFilters` may make it one.
  | { op: "in"; values: Value[]; spellings?: true }
  // The value, as text, fits the pattern in any case.
  | { op: "like"; pattern: TextPattern }
  // The value is this text in this case, where `*` stands for any characters.
  | { op: "glob"; text: string }
  // A row passes unless it meets all of these. Unlike with SQL's NOT, it passes when their result is NULL.
  | { op: "not"; all: Condition[] }
  // A row passes if it meets all of any one option. `column` is a stand-in, unless the options test only one.
  | { op: "any"; options: Condition[][] }
  // A dialect has written the SQL already. No NULL passes it. An index can seek by it only if it is `seekable`, but a
  // test of a related row may imply another that is: that the foreign key is among those of the rows that pass.
  | { op: "native"; test: unknown; seekable?: true; implies?: Condition }
  // A text search, as SQL over the columns in `reads`. `matches` selects what a full-text index finds, if one is used.
  | { op: "search"; test: unknown; reads: Column[]; matches?: unknown }
);

export function conditionsOn(column: Column, conditions: Condition[]): Condition[] {
  return conditions.filter((condition) => condition.column === column);
}

/** Whether every row that passes has the same value in this column. */
export function isFixed(column: Column, conditions: Condition[]): boolean {
  return conditionsOn(column, conditions).some(({ op }) => op === "eq" || op === "null");
}

/** Whether the rows that pass hold NULL in this column: all of them, none, or perhaps some. */
export function nullsIn(column: Column, conditions: Condition[]): "all" | "none" | "some" {
  const ops = conditionsOn(column, conditions).map(({ op }) => op);
  if (ops.includes("null")) return "all";
  return column.nullable && ops.every((op) => op === "not") ? "some" : "none";
}

export function columnsRead(conditions: Condition[]): Column[] {
  return conditions.flatMap((test) => {
    if (test.op === "any") return columnsRead(test.options.flat());
    return test.op === "search" ? test.reads : test.column;
  });
}

/** Returns the test that an index would be asked in this one's place. */
export function impliedBy(test: Condition): Condition {
  return (test.op === "native" && test.implies) || test;
}
