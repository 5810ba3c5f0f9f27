/**
 * The operators of `filter[column][operator]`, each with what it takes: one value of the column's type, a list of
 * such values, literal text, or true or false. The API, the library and the browser all read this table.
 */
export const FILTER_OPERANDS = {
  eq: "value",
  ne: "value",
  lt: "value",
  lte: "value",
  gt: "value",
  gte: "value",
  in: "list",
  not_in: "list",
  contains: "text",
  not_contains: "text",
  starts_with: "text",
  ends_with: "text",
  during: "text",
  is_null: "boolean",
} as const;

export type FilterOp = keyof typeof FILTER_OPERANDS;

export const FILTER_OPS = Object.keys(FILTER_OPERANDS) as FilterOp[];

/** Whether repeats of this operator on one column make one filter, with a list of values. */
export function takesList(op: string): boolean {
  return FILTER_OPERANDS[op as FilterOp] === "list";
}
