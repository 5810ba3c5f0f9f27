import type { Column } from "./table";

/**
 * A stored value in its dialect's own exact spelling.
 * Only the database compares values: collations and types make any other comparison wrong.
 */
export type Value = string;

export type Comparison = "lt" | "lte" | "gt" | "gte";

/** One test on one column. Filters and ranges are both lists of these, ANDed. */
export type Condition = { column: Column } & (
  | { op: "null" }
  | { op: "not-null" }
  | { op: "eq" | Comparison; value: Value }
  | { op: "in"; values: Value[] }
  | { op: "contains" | "starts_with" | "glob"; text: string }
  // Holds wherever these do not all hold, NULLs included.
  | { op: "not"; all: Condition[] }
  // A test that only its dialect can read. No NULL passes it.
  | { op: "native"; test: unknown }
  // The same over several columns. `matches` lists what a full-text index finds, if one is used.
  | { op: "search"; test: unknown; reads: Column[]; matches?: unknown }
);

export function conditionsOn(column: Column, conditions: Condition[]): Condition[] {
  return conditions.filter((condition) => condition.column === column);
}

/** Whether every row that passes has the same value in this column. */
export function isPinned(column: Column, conditions: Condition[]): boolean {
  return conditionsOn(column, conditions).some(({ op }) => op === "eq" || op === "null");
}

/** Whether the rows that pass hold NULL in this column: all of them, none, or perhaps some. */
export function nullsIn(column: Column, conditions: Condition[]): "all" | "none" | "some" {
  const ops = conditionsOn(column, conditions).map(({ op }) => op);
  if (ops.includes("null")) return "all";
  return column.nullable && ops.every((op) => op === "not") ? "some" : "none";
}

export function columnsRead(conditions: Condition[]): Column[] {
  return conditions.flatMap((test) => (test.op === "search" ? test.reads : test.column));
}
