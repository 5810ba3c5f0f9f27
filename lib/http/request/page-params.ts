import { parseFieldList, parseSort, readName, type SortItem } from "@/lib/schema/names";
import { extend } from "@/lib/shared/extend";
import { invalid, type Input } from "@/lib/shared/failure";
import type { ChosenColumn } from "@/lib/tables/context/selection";
import type { Fields } from "@/lib/tables/list/fields";
import type { ListRequest } from "@/lib/tables/list/list";
import type { PageRequest } from "@/lib/tables/page/types";
import { parseSelection } from "./filter-params";
import { parsePlace } from "./place-params";
import type { Query } from "./query";

const MAX_SORT_COLUMNS = 20;

export function parsePageRequest(query: Query): PageRequest {
  const place = parsePlace(query);
  const [skip, until] = [query.input("skip"), query.input("until")];
  const clash = place?.kind === "page" && (skip ?? until);
  if (clash) throw invalid(clash, `it goes with a cursor, not with ${place.input.parameter}.`);
  return extend(parseListRequest(query), {
    limit: query.get("limit"),
    fields: parseFields(query),
    place,
    skip: skip && { rows: query.get("skip")!, input: skip },
    until,
    truncate: query.get("truncate"),
    labels: query.get("labels"),
    maxAgeSeconds: query.get("max_age"),
    budgetMs: query.get("budget_ms"),
    patient: query.get("patient"),
    follow: parseFollow(query, place),
    includeCursors: query.get("include_cursors"),
    includeTotal: query.get("include_total"),
  });
}

function parseFollow(query: Query, place: PageRequest["place"]): PageRequest["follow"] {
  const [input, wait] = [query.input("follow"), query.input("wait")];
  if (!query.get("follow")) {
    if (wait) throw invalid(wait, "it goes with follow=true.");
    return undefined;
  }
  if (place?.kind === "page")
    throw invalid(input!, `it goes with a cursor, not with ${place.input.parameter}.`);
  return { input: input!, waitSeconds: query.get("wait") ?? 0 };
}

export function parseListRequest(query: Query): ListRequest {
  const input = query.input("sort");
  return extend(parseSelection(query), {
    sort: input && checkSort(parseSort(input.value), input),
    nulls: query.get("nulls"),
    ownOrder: query.get("own_order"),
  });
}

export function checkSort(items: SortItem[], input: Input): ListRequest["sort"] {
  if (items.length > MAX_SORT_COLUMNS)
    throw invalid(input, `at most ${MAX_SORT_COLUMNS} columns can be sorted by.`);
  const repeated = items.find(({ name }, i) => items.findIndex((item) => item.name === name) < i);
  if (repeated) throw invalid(input, `"${repeated.name}" is named twice.`);
  return { items, input };
}

/** Parses a list for a route that reads all of it, and refuses any parameter that says where to start. */
export function parseWholeList(query: Query): ListRequest {
  query.refuse(/^((cursor|until|skip|page|start|percent)$|last_|page\[)/);
  return parseListRequest(query);
}

export function parseFields(query: Query): Fields | undefined {
  const input = query.input("fields");
  return input && { names: parseFieldList(input.value), input };
}

export function parseColumn(query: Query): ChosenColumn {
  const input = query.input("column");
  if (!input) throw invalid({ parameter: "column", value: "" }, "say which column.");
  return { ...readName(input.value), input };
}
