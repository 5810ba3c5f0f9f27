/**
 * A table page's query string is its whole state. It holds the parameters of `rows`, and two of its own:
 * `view=pages`, and `at`, the number of the row at the place. Every function here gives a new string.
 */
import { formatColumnName, formatSort, parseNameList, parseSort, type SortItem } from "../names";
import { getSite } from "../site";

const PLACE = /^((cursor|page|start|percent|skip|at)$|last_)/;
const FILTER = /^(filter\[|(q|q_prefix)$)/;
const ORDER = /^(sort|nulls)$/;

/** Rows a request, unless pages are longer. */
const FETCH_ROWS = 100;

/** A cell shows one line, so the rest of a long value is fetched only on demand. */
const CELL_CHARACTERS = 300;

function only(search: string, ...patterns: RegExp[]): string {
  return select(search, (name) => patterns.some((pattern) => pattern.test(name)));
}

function select(search: string, wanted: (name: string) => boolean): string {
  return new URLSearchParams(
    [...new URLSearchParams(search)].filter(([name]) => wanted(name)),
  ).toString();
}

export function valueOf(search: string, name: string): string | null {
  return new URLSearchParams(search).get(name);
}

/** Sets parameters, and removes those given as null. */
export function change(search: string, changes: Record<string, string | number | null>): string {
  const params = new URLSearchParams(search);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) params.delete(name);
    else params.set(name, String(value));
  }
  return params.toString();
}

export const filtersOf = (search: string): string => only(search, FILTER);

/** Which rows, in what order. */
export const listOf = (search: string): string => only(search, FILTER, ORDER);

export function withPlace(
  search: string,
  place: Record<string, string | number | null> = {},
): string {
  const view = isPaged(search) ? "pages" : null;
  return change(
    select(search, (name) => !PLACE.test(name)),
    { view, ...place },
  );
}

export function isPaged(search: string): boolean {
  return valueOf(search, "view") === "pages" || valueOf(search, "page") !== null;
}

export function pageSizeOf(search: string): number {
  const limit = Math.floor(Number(valueOf(search, "limit")));
  return Math.min(limit >= 1 ? limit : getSite().limit, getSite().maxLimit);
}

export function fetchSizeOf(search: string): number {
  return Math.min(Math.max(pageSizeOf(search), FETCH_ROWS), getSite().maxLimit);
}

/** The place as `rows` takes it. A page number becomes rows to skip, so that the links beyond it are cursors. */
export function placeOf(search: string): string {
  const page = Number(valueOf(search, "page"));
  const place = change(only(search, PLACE), { at: null });
  if (!Number.isInteger(page) || page < 1) return place;
  return change(place, { page: null, skip: (page - 1) * pageSizeOf(search) || null });
}

/** What a person would ask `rows` for. Whatever a pasted URL says, it does not count. */
export function apiSearch(search: string): string {
  return only(search, FILTER, ORDER, /^(fields|limit|until)$/);
}

export const exportSearch = (search: string): string => only(search, FILTER, ORDER, /^fields$/);

/** What the grid asks `rows` for. */
export function gridSearch(search: string, place: string): string {
  const wanted = { limit: fetchSizeOf(search), truncate: CELL_CHARACTERS, include_cursors: "true" };
  return change(`${apiSearch(search)}&${place}`, wanted);
}

export function sortOf(search: string): SortItem[] {
  const sort = valueOf(search, "sort");
  return sort ? parseSort(sort) : [];
}

/** The sort in force: the URL's, else the table's own unless a search is ranking the rows. */
export function shownSort(
  search: string,
  tableSort: string | undefined,
  ranked: boolean,
): SortItem[] {
  const sort = sortOf(search);
  return sort.length > 0 || ranked || !tableSort ? sort : parseSort(tableSort);
}

/** Cursors belong to one order, so a new one starts from the top. */
export function withSort(search: string, sort: SortItem[]): string {
  return change(withPlace(search), { sort: formatSort(sort) || null, until: null });
}

/** A column goes ascending, descending, then out of the sort. With `add`, the other columns stay. */
export function toggleSort(search: string, name: string, add: boolean): string {
  const sort = sortOf(search).filter((item, i) => add || (i === 0 && item.name === name));
  if (!sort.some((item) => item.name === name))
    return withSort(search, [...sort, { name, descending: false }]);
  return withSort(
    search,
    sort.flatMap((item) =>
      item.name !== name ? item : item.descending ? [] : { name, descending: true },
    ),
  );
}

/** The columns that `fields` names, in its order; all of them if it names none that exists. */
export function shownColumns<C extends { name: string }>(search: string, columns: C[]): C[] {
  const names = new Set(parseNameList(valueOf(search, "fields") ?? ""));
  const shown = [...names].flatMap((name) => columns.find((column) => column.name === name) ?? []);
  return shown.length > 0 && valueOf(search, "fields") ? shown : columns;
}

export function withColumns(search: string, shown: string[], all: { name: string }[]): string {
  const names = all.map(({ name }) => name).filter((name) => shown.includes(name));
  return change(search, {
    fields: names.length === all.length ? null : names.map(formatColumnName).join(),
  });
}

/** The same place without `page`, whose meaning depends on the page size and which implies numbered pages. */
export function withoutPageNumber(search: string): string {
  return valueOf(search, "page") === null
    ? search
    : withPlace(search, Object.fromEntries(new URLSearchParams(placeOf(search))));
}
