import { z } from "zod";
import { type Input, invalid } from "../failure";
import { parseNameList, parseSort, unquoteName } from "../names";
import type { Fields } from "../tables/catalog";
import type { ListRequest } from "../tables/list";
import type { PlaceRequest } from "../tables/places";
import type { PageRequest } from "../tables/rows";
import { parseSelection } from "./filter-params";
import { flag, oneOf, parseInput, type Query, wholeNumber } from "./query";

const MAX_SORT_COLUMNS = 20;
const MAX_TRUNCATE = 100_000_000;
const LAST = "last_";
const PLACES = ["cursor", "page", "start", "percent"];

const percent = z
  .string()
  .regex(/^(\d+\.?\d*|\.\d+)$/, "must be a number from 0 to 100")
  .transform(Number)
  .refine((number) => number <= 100, "must be a number from 0 to 100");

export function namesPlace(parameter: string): boolean {
  return PLACES.includes(parameter) || parameter.startsWith(LAST);
}

export function parsePageRequest(query: Query): PageRequest {
  const place = parsePlace(query);
  const [skip, until] = [query.input("skip"), query.input("until")];
  const clash = place?.kind === "page" && (skip ?? until);
  if (clash) throw invalid(clash, "it goes with a cursor, not with page.");
  return {
    ...parseListRequest(query),
    limit: query.value("limit", wholeNumber(1)),
    fields: parseFields(query),
    place,
    skip: skip && { rows: parseInput(skip, wholeNumber(0)), input: skip },
    until,
    truncate: query.value("truncate", wholeNumber(1, MAX_TRUNCATE)),
    includeCursors: query.value("include_cursors", flag),
    includeTotal: query.value("include_total", flag),
  };
}

export function parseListRequest(query: Query): ListRequest {
  const input = query.input("sort");
  const items = input ? parseSort(input.value) : [];
  if (items.length > MAX_SORT_COLUMNS)
    throw invalid(input!, `at most ${MAX_SORT_COLUMNS} columns can be sorted by.`);
  const repeated = items.find(({ name }, i) => items.findIndex((item) => item.name === name) < i);
  if (repeated) throw invalid(input!, `"${repeated.name}" is named twice.`);
  return {
    ...parseSelection(query),
    sort: input && { items, input },
    nulls: query.value("nulls", oneOf(["first", "last"])),
  };
}

/** For routes that pass over every row, where a place would be a mistake. */
export function parseWholeList(query: Query): ListRequest {
  query.refuse(/^((cursor|until|skip|page|start|percent)$|last_)/);
  return parseListRequest(query);
}

export function parseFields(query: Query): Fields | undefined {
  const input = query.input("fields");
  return input && { names: parseNameList(input.value), input };
}

export function parseColumn(query: Query): { name: string; input: Input } {
  const input = query.input("column");
  if (!input) throw invalid({ parameter: "column", value: "" }, "say which column.");
  return { name: unquoteName(input.value), input };
}

function parsePlace(query: Query): PlaceRequest | undefined {
  const inputs = query.inputs.filter(({ parameter }) => namesPlace(parameter));
  // Reading each one refuses it if it is repeated or misspelled.
  for (const parameter of [...PLACES, ...inputs.map((input) => input.parameter)])
    query.input(parameter);
  const [input] = inputs;
  if (!input) return undefined;
  const kindOf = (parameter: string): string => (parameter.startsWith(LAST) ? LAST : parameter);
  const kind = kindOf(input.parameter);
  const rival = inputs.find(({ parameter }) => kindOf(parameter) !== kind);
  if (rival)
    throw invalid(rival, `it cannot go with ${input.parameter}, since each names a place.`);
  if (kind === "cursor" || kind === "start") return { kind, input };
  if (kind === "page") return { kind, number: parseInput(input, wholeNumber(1)), input };
  if (kind === "percent") return { kind, number: parseInput(input, percent), input };
  return {
    kind: "last",
    values: inputs.map((given) => ({
      column: unquoteName(given.parameter.slice(LAST.length)),
      input: given,
    })),
  };
}
