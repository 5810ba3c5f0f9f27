/** Filters as the person sees and makes them. */
import { formatFilterName, formatName, parseFilterName, type FilterName } from "@/lib/schema/names";
import { takesList, type FilterOp } from "@/lib/shared/filter-operators";
import type { ColumnKind } from "../cells/kinds";
import { withPlace } from "./query-string";

export interface Filter extends FilterName {
  /** Exactly one, unless the operator takes a list. */
  values: string[];
}

export interface Choice {
  op: string;
  label: string;
  /** Set when the choice needs nothing typed. */
  value?: string;
}

/** What a chip and a menu call each operator. `describe` words `is_null` by its value. */
const WORDS: Record<string, string> = {
  eq: "is",
  ne: "is not",
  lt: "<",
  lte: "≤",
  gt: ">",
  gte: "≥",
  in: "is one of",
  not_in: "is none of",
  contains: "contains",
  not_contains: "does not contain",
  starts_with: "starts with",
  ends_with: "ends with",
  during: "is during",
} satisfies Record<Exclude<FilterOp, "is_null">, string>;

/** The operators that the filter menu offers for each kind of column. */
const OPS: Record<ColumnKind, FilterOp[]> = {
  number: ["eq", "ne", "lt", "lte", "gt", "gte", "in", "not_in"],
  text: [
    "contains",
    "not_contains",
    "starts_with",
    "ends_with",
    "eq",
    "ne",
    "in",
    "not_in",
    "gte",
    "lt",
  ],
  time: ["gte", "lt", "during", "eq"],
  date: ["gte", "lt", "during", "eq"],
  boolean: [],
  bytes: ["eq"],
  json: ["contains", "not_contains"],
  other: ["eq", "ne", "in", "not_in", "contains", "not_contains", "gte", "lt"],
};

export function choicesFor({
  kind,
  sortable,
  nullable,
  isReference,
}: {
  kind: ColumnKind;
  sortable: boolean;
  nullable: boolean;
  isReference?: boolean;
}): Choice[] {
  // A foreign key is mostly asked whether it points at some row, whatever its type.
  const ops = [
    ...new Set<FilterOp>([
      ...(isReference ? (["eq", "ne", "in", "not_in"] as const) : []),
      ...OPS[kind],
    ]),
  ];
  const timely: Record<string, string> =
    kind === "time" || kind === "date" ? { gte: "is on or after", lt: "is before" } : {};
  return [
    ...(sortable ? ops : ["contains"]).map((op) => ({ op, label: timely[op] ?? WORDS[op]! })),
    ...(kind === "boolean" ? ["true", "false"] : []).map((value) => ({
      op: "eq",
      label: `is ${value}`,
      value,
    })),
    ...(nullable ? ["true", "false"] : []).map((value) => ({
      op: "is_null",
      label: describe({ op: "is_null", values: [value] }),
      value,
    })),
  ];
}

/** The words after a column's name on a chip. */
export function describe({ op, values }: Pick<Filter, "op" | "values">): string {
  if (op === "is_null") return values[0] === "true" ? "is NULL" : "is not NULL";
  return `${WORDS[op] ?? op} ${values.map((value) => (value === "" || (values.length > 1 && value.includes(",")) ? `"${value}"` : value)).join(", ")}`;
}

/** Nobody who asks whether a time "is" a day or a month means its first instant. */
export function meantOperator(op: string, kind: ColumnKind, value: string): string {
  const isPeriod = /^\d{4}-\d\d(-\d\d)?$/.test(value);
  return op === "eq" && (kind === "time" || kind === "date") && isPeriod ? "during" : op;
}

/** Returns text that is the same for two filters only if they are. */
export function identityOf(filter: Filter): string {
  return JSON.stringify([formatFilterName(filter), filter.values]);
}

export function readFilters(queryString: string): Filter[] {
  const filters: Filter[] = [];
  for (const [parameter, value] of new URLSearchParams(queryString)) {
    const named = parseFilterName(parameter);
    const list =
      named &&
      takesList(named.op) &&
      filters.find((filter) => formatFilterName(filter) === formatFilterName(named));
    if (list) list.values.push(value);
    else if (named) filters.push({ ...named, values: [value] });
  }
  return filters;
}

/** Replaces all the filters, and goes back to the top. */
export function withFilters(queryString: string, filters: Filter[]): string {
  const kept = [...new URLSearchParams(withPlace(queryString))].filter(
    ([name]) => !/^(filter|any)\[/.test(name),
  );
  const added = filters.flatMap((filter) =>
    filter.values.map((value) => [formatFilterName(filter), value]),
  );
  return new URLSearchParams([...kept, ...added]).toString();
}

/** These add up. Any other filter replaces one with the same column and operator. */
const STACKING = ["ne", "contains", "not_contains"];

export function addFilter(queryString: string, added: Filter): string {
  const replaced = ({ column, op, values, group }: Filter): boolean =>
    group === undefined &&
    formatName(column) === formatName(added.column) &&
    op === added.op &&
    (!STACKING.includes(op) || values[0] === added.values[0]);
  return withFilters(queryString, [
    ...readFilters(queryString).filter((filter) => !replaced(filter)),
    added,
  ]);
}

/** Adds the filter that at least one of these tests holds. */
export function addGroup(queryString: string, tests: Filter[]): string {
  if (tests.length === 1) return addFilter(queryString, tests[0]!);
  const filters = readFilters(queryString);
  let number = 1;
  while (filters.some(({ group }) => group === `g${number}`)) number++;
  return withFilters(queryString, [
    ...filters,
    ...tests.map((test) => ({ ...test, group: `g${number}` })),
  ]);
}
