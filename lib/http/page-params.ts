import { invalid, type Input } from "../failure";
import { parseNameList, parseSort, unquoteName, type SortItem } from "../names";
import type { Fields } from "../tables/catalog";
import type { ListRequest } from "../tables/list";
import type { PlaceRequest } from "../tables/places";
import type { PageRequest } from "../tables/rows";
import { parseSelection } from "./filter-params";
import type { Given, Query } from "./query";

const MAX_SORT_COLUMNS = 20;
const LAST = "last_";
const PLACES = [
  "cursor",
  "page",
  "start",
  "percent",
  "page[number]",
  "page[after]",
  "page[before]",
];

export function namesPlace(name: string): boolean {
  return PLACES.includes(name) || name.startsWith(LAST);
}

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

/** Parameters of one kind name a place together. */
function kindOf({ name }: Given): string {
  return name.startsWith(LAST) ? LAST : name.replace(/^page\[(after|before)\]$/, "beside");
}

function parsePlace(query: Query): PlaceRequest | undefined {
  const inputs = query.inputs.filter(({ name }) => namesPlace(name));
  // Reading each one refuses it if it is repeated or misspelled.
  for (const name of [...PLACES, ...inputs.map((input) => input.name)]) query.input(name);
  const [input] = inputs;
  if (!input) return undefined;
  const kind = kindOf(input);
  const rival = inputs.find((other) => kindOf(other) !== kind);
  if (rival)
    throw invalid(rival, `it cannot go with ${input.parameter}, since each names a place.`);
  if (kind === "cursor" || kind === "start") return { kind, input };
  if (kind === "page" || kind === "page[number]")
    return { kind: "page", number: query.get(kind)!, input };
  if (kind === "percent") return { kind, number: query.get(kind)!, input };
  if (kind === "beside")
    return { kind, after: query.input("page[after]"), before: query.input("page[before]") };
  return {
    kind: "last",
    values: inputs.map((given) => ({
      column: unquoteName(given.parameter.slice(LAST.length)),
      input: given,
    })),
  };
}
