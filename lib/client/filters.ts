/** Filters as the person sees and makes them. */
import { formatColumnName, parseFilterName } from "../names";
import type { ColumnKind } from "./kinds";
import { withPlace } from "./view";

export interface Filter {
  column: string;
  op: string;
  /** One, except for `in`. */
  values: string[];
}

export interface Choice {
  op: string;
  label: string;
  /** Set when the choice needs nothing typed. */
  value?: string;
}

const WORDS: Record<string, string> = {
  eq: "is",
  ne: "is not",
  lt: "<",
  lte: "≤",
  gt: ">",
  gte: "≥",
  in: "is one of",
  contains: "contains",
  starts_with: "starts with",
};

const OPS: Record<ColumnKind, string[]> = {
  number: ["eq", "ne", "lt", "lte", "gt", "gte", "in"],
  text: ["contains", "starts_with", "eq", "ne", "in", "gte", "lt"],
  time: ["gte", "lt", "eq"],
  date: ["gte", "lt", "eq"],
  boolean: [],
  bytes: ["eq"],
  json: ["contains"],
  other: ["eq", "ne", "in", "contains", "gte", "lt"],
};

export function choicesFor({
  kind,
  sortable,
  nullable,
}: {
  kind: ColumnKind;
  sortable: boolean;
  nullable: boolean;
}): Choice[] {
  const timely: Record<string, string> =
    kind === "time" || kind === "date" ? { gte: "is on or after", lt: "is before" } : {};
  return [
    ...(sortable ? OPS[kind] : ["contains"]).map((op) => ({ op, label: timely[op] ?? WORDS[op]! })),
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
export function describe({ op, values }: Omit<Filter, "column">): string {
  if (op === "is_null") return values[0] === "true" ? "is NULL" : "is not NULL";
  return `${WORDS[op] ?? op} ${values.map((value) => value || '""').join(", ")}`;
}

export function readFilters(search: string): Filter[] {
  const filters: Filter[] = [];
  for (const [parameter, value] of new URLSearchParams(search)) {
    const named = parseFilterName(parameter);
    const list =
      named?.op === "in" &&
      filters.find(({ op, column }) => op === "in" && column === named.column);
    if (list) list.values.push(value);
    else if (named) filters.push({ ...named, values: [value] });
  }
  return filters;
}

/** Replaces all the filters, and goes back to the top. */
export function withFilters(search: string, filters: Filter[]): string {
  const kept = [...new URLSearchParams(withPlace(search))].filter(
    ([name]) => !name.startsWith("filter["),
  );
  const added = filters.flatMap(({ column, op, values }) =>
    values.map((value) => [
      `filter[${formatColumnName(column)}]${op === "eq" ? "" : `[${op}]`}`,
      value,
    ]),
  );
  return new URLSearchParams([...kept, ...added]).toString();
}

/** A second filter of the same sort on a column replaces the first, where the two together would be a surprise. */
export function addFilter(search: string, added: Filter): string {
  const stacks = added.op === "ne" || added.op === "contains";
  const replaced = ({ column, op, values }: Filter): boolean =>
    column === added.column && op === added.op && (!stacks || values[0] === added.values[0]);
  return withFilters(search, [...readFilters(search).filter((filter) => !replaced(filter)), added]);
}
