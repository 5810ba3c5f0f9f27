import { z } from "zod";
import { invalid } from "../failure";
import { parseNameList, parseSort, unquoteName } from "../names";
import type { ListRequest } from "../tables/list";
import type { PlaceRequest } from "../tables/places";
import type { PageRequest } from "../tables/rows";
import { parseFilters } from "./filter-params";
import { flag, parseInput, type Query, wholeNumber } from "./query";

const MAX_SORT_COLUMNS = 20;
const LAST = "last_";
const nulls = z.enum(["first", "last"], "must be first or last");

export function namesPlace(parameter: string): boolean {
  return parameter === "cursor" || parameter === "page" || parameter.startsWith(LAST);
}

export function parsePageRequest(query: Query): PageRequest {
  query.refuse(/^(q|start|percent|skip|until|truncate|include_cursors|page\[.*)$/);
  const fields = query.input("fields");
  return {
    ...parseListRequest(query),
    limit: query.value("limit", wholeNumber(1)),
    fields: fields && { names: parseNameList(fields.value), input: fields },
    place: parsePlace(query),
    includeTotal: query.value("include_total", flag),
  };
}

function parseListRequest(query: Query): ListRequest {
  const input = query.input("sort");
  const items = input ? parseSort(input.value) : [];
  if (items.length > MAX_SORT_COLUMNS)
    throw invalid(input!, `at most ${MAX_SORT_COLUMNS} columns can be sorted by.`);
  const repeated = items.find(({ name }, i) => items.findIndex((item) => item.name === name) < i);
  if (repeated) throw invalid(input!, `"${repeated.name}" is named twice.`);
  return {
    filters: parseFilters(query),
    sort: input && { items, input },
    nulls: query.value("nulls", nulls),
  };
}

function parsePlace(query: Query): PlaceRequest | undefined {
  const inputs = query.inputs.filter(({ parameter }) => namesPlace(parameter));
  query.input("cursor");
  const [first] = inputs;
  if (!first) return undefined;
  const kindOf = (parameter: string): string => (parameter.startsWith(LAST) ? LAST : parameter);
  const rival = inputs.find(({ parameter }) => kindOf(parameter) !== kindOf(first.parameter));
  if (rival)
    throw invalid(rival, `it cannot go with ${first.parameter}, since each names a place.`);
  for (const { parameter } of inputs) query.input(parameter);
  if (first.parameter === "cursor") return { kind: "cursor", input: first };
  if (first.parameter === "page")
    return { kind: "page", number: parseInput(first, wholeNumber(1)), input: first };
  return {
    kind: "last",
    values: inputs.map((input) => ({
      column: unquoteName(input.parameter.slice(LAST.length)),
      input,
    })),
  };
}
