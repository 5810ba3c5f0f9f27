/** Which rows a caller asks for, before a table gives the names and values their meaning. */

import type { Input } from "../failure";

/** What was typed. */
export interface SearchRequest {
  words: string[];
  prefix: boolean;
  input: Input;
  /** Overrides the config's `exact`, and holds under a sort too. */
  exact?: { column: string; text: string };
}

export const FILTER_OPS = [
  "eq",
  "ne",
  "lt",
  "lte",
  "gt",
  "gte",
  "in",
  "contains",
  "starts_with",
  "is_null",
] as const;

export interface Filter {
  column: string;
  /** `glob` is not in the API. Its text must match whole and in case, with `*` for any characters. */
  op: (typeof FILTER_OPS)[number] | "glob";
  /** Exactly one, except for `in`. */
  inputs: Input[];
}

/** Which rows, as the caller asked. */
export interface Selection {
  filters: Filter[];
  search?: SearchRequest;
}

export function identityOf({ filters, search }: Selection): string {
  const tests = filters
    .map(({ column, op, inputs }) =>
      JSON.stringify([column, op, inputs.map(({ value }) => value).sort()]),
    )
    .sort();
  return JSON.stringify([tests, search?.words, search?.prefix]);
}
