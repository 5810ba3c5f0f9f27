import { invalid, type Input } from "../failure";
import { parseNameList, parseSort, unquoteName, type SortItem } from "../names";
import type { Fields } from "../tables/columns";
import type { ListRequest } from "../tables/list";
import type { PageRequest } from "../tables/rows";
import { parseSelection } from "./filter-params";
import { parsePlace } from "./place-params";
import type { Query } from "./query";

const MAX_SORT_COLUMNS = 20;

export function parsePageRequest(query: Query): PageRequest {
  const place = parsePlace(query);
  const [skip, until] = [query.input("skip"), query.input("until")];
  const clash = place?.kind === "page" && (skip ?? until);
  if (clash) throw invalid(clash, `it goes with a cursor, not with ${place.input.parameter}.`);
  return {
    ...parseListRequest(query),
    limit: query.get("limit"),
    fields: parseFields(query),
    place,
    skip: skip && { rows: query.get("skip")!, input: skip },
    until,
    truncate: query.get("truncate"),
    includeCursors: query.get("include_cursors"),
    includeTotal: query.get("include_total"),
  };
}

export function parseListRequest(query: Query): ListRequest {
  const input = query.input("sort");
  return {
    ...parseSelection(query),
    sort: input && checkSort(parseSort(input.value), input),
    nulls: query.get("nulls"),
  };
}

export function checkSort(items: SortItem[], input: Input): ListRequest["sort"] {
  if (items.length > MAX_SORT_COLUMNS)
    throw invalid(input, `at most ${MAX_SORT_COLUMNS} columns can be sorted by.`);
  const repeated = items.find(({ name }, i) => items.findIndex((item) => item.name === name) < i);
  if (repeated) throw invalid(input, `"${repeated.name}" is named twice.`);
  return { items, input };
}

/** For routes that pass over every row, where a place would be a mistake. */
export function parseWholeList(query: Query): ListRequest {
  query.refuse(/^((cursor|until|skip|page|start|percent)$|last_|page\[)/);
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
