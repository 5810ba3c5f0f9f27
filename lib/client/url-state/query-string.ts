/**
 * A table page's query string is its whole state. It holds the parameters of `rows`, and some of its own:
 * `view=pages`, `follow`, `pin`, `wrap`, and `at`, the number of the row at the place. Every function here gives a new string.
 */
import {
  formatName,
  formatSort,
  parseFieldList,
  parseSort,
  type ColumnName,
  type SortItem,
} from "@/lib/schema/names";
import { getSite } from "@/lib/shared/site";

const PLACE = /^((cursor|page|start|percent|skip|at)$|last_)/;
const FILTER = /^((filter|any)\[|(q|q_prefix|q_accents|tz)$)/;
const ORDER = /^(sort|nulls|own_order)$/;
const SOURCE = /^(sql|key)$/;

/** Rows a request, unless pages are longer. */
const FETCH_ROWS = 100;

/** A cell shows one line, so the rest of a long value is fetched only on demand. */
const CELL_CHARACTERS = 300;

/** The API takes a query string of 12,000 characters. This leaves room for the filters. */
const MAX_FIELDS_CHARACTERS = 9000;

function only(queryString: string, ...patterns: RegExp[]): string {
  return select(queryString, (name) => patterns.some((pattern) => pattern.test(name)));
}

function select(queryString: string, wanted: (name: string) => boolean): string {
  return new URLSearchParams(
    [...new URLSearchParams(queryString)].filter(([name]) => wanted(name)),
  ).toString();
}

export function valueOf(queryString: string, name: string): string | null {
  return new URLSearchParams(queryString).get(name);
}

/** Sets parameters, and removes those given as null. */
export function change(
  queryString: string,
  changes: Record<string, string | number | null>,
): string {
  const params = new URLSearchParams(queryString);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) params.delete(name);
    else params.set(name, String(value));
  }
  return params.toString();
}

/** Like `change`, for the parameters whose names a config may have given to others. Those are then left out. */
export function withNewer(queryString: string, changes: Parameters<typeof change>[1]): string {
  const taken = Object.values(getSite().paramNames);
  return change(
    queryString,
    Object.fromEntries(Object.entries(changes).filter(([name]) => !taken.includes(name))),
  );
}

/** The parameters that choose rows, and these others. A search ignores accents unless the address says otherwise. */
function selection(queryString: string, ...others: RegExp[]): string {
  const chosen = only(queryString, FILTER, ...others);
  const isOpen = valueOf(chosen, "q") !== null && valueOf(chosen, "q_accents") === null;
  return isOpen ? withNewer(chosen, { q_accents: "ignore" }) : chosen;
}

export const filtersOf = (queryString: string): string => selection(queryString);

/** Which rows, in what order. */
export const listOf = (queryString: string): string => selection(queryString, ORDER);

/** The typed SQL that the rows come from, if they do. It is all that is left after starting over. */
export const sourceOf = (queryString: string): string => only(queryString, SOURCE);

export function withPlace(
  queryString: string,
  place: Record<string, string | number | null> = {},
): string {
  const view = isPaged(queryString) ? "pages" : null;
  return change(
    select(queryString, (name) => !PLACE.test(name)),
    { view, ...place },
  );
}

export function isPaged(queryString: string): boolean {
  return valueOf(queryString, "view") === "pages" || valueOf(queryString, "page") !== null;
}

export function pageSizeOf(queryString: string): number {
  const limit = Math.floor(Number(valueOf(queryString, "limit")));
  return Math.min(limit >= 1 ? limit : getSite().limit, getSite().maxLimit);
}

export function fetchSizeOf(queryString: string): number {
  return Math.min(Math.max(pageSizeOf(queryString), FETCH_ROWS), getSite().maxLimit);
}

/** The place as `rows` takes it. A page number becomes rows to skip, so that the links beyond it are cursors. */
export function placeOf(queryString: string): string {
  const page = Number(valueOf(queryString, "page"));
  const place = change(only(queryString, PLACE), { at: null });
  if (!Number.isInteger(page) || page < 1) return place;
  return change(place, { page: null, skip: (page - 1) * pageSizeOf(queryString) || null });
}

/**
 * Returns the parameters that a script would send to `rows`. `include_total` is never among them, whatever a pasted URL
 * says.
 */
export function apiQueryString(queryString: string): string {
  return withFewFields(selection(queryString, ORDER, /^(fields|limit|until)$/));
}

export const exportQueryString = (queryString: string): string =>
  withFewFields(selection(queryString, ORDER, /^fields$/));

/** Whether `fields` is too long to send, and asking for every column would do instead. With a path among them it would not. */
export function hasTooManyFields(queryString: string): boolean {
  return (
    only(queryString, /^fields$/).length > MAX_FIELDS_CHARACTERS &&
    !fieldsOf(queryString).some(({ dotted }) => dotted)
  );
}

export function withFewFields(queryString: string): string {
  return hasTooManyFields(queryString) ? change(queryString, { fields: null }) : queryString;
}

/** What the grid asks `rows` for. */
export function gridQueryString(queryString: string, place: string): string {
  const wanted = {
    limit: fetchSizeOf(queryString),
    truncate: CELL_CHARACTERS,
    include_cursors: "true",
  };
  return withNewer(change(`${apiQueryString(queryString)}&${place}`, wanted), { labels: "true" });
}

export function sortOf(queryString: string): SortItem[] {
  const sort = valueOf(queryString, "sort");
  return sort ? parseSort(sort) : [];
}

/** The sort in force: the URL's, else the table's own unless a search is ranking the rows. */
export function shownSort(
  queryString: string,
  tableSort: string | undefined,
  ranked: boolean,
): SortItem[] {
  const sort = sortOf(queryString);
  return sort.length > 0 || ranked || !tableSort ? sort : parseSort(tableSort);
}

/** Cursors belong to one order, so a new one starts from the top. */
export function withSort(queryString: string, sort: SortItem[]): string {
  return change(withPlace(queryString), { sort: formatSort(sort) || null, until: null });
}

/** A column goes ascending, descending, then out of the sort. With `add`, the other columns stay. */
export function toggleSort(
  queryString: string,
  { name, dotted }: ColumnName,
  add: boolean,
): string {
  const sort = sortOf(queryString).filter((item, i) => add || (i === 0 && item.name === name));
  if (!sort.some((item) => item.name === name))
    return withSort(queryString, [...sort, { name, dotted, descending: false }]);
  return withSort(
    queryString,
    sort.flatMap((item) =>
      item.name !== name ? item : item.descending ? [] : { ...item, descending: true },
    ),
  );
}

export function fieldsOf(queryString: string): ColumnName[] {
  const fields = valueOf(queryString, "fields");
  return fields ? parseFieldList(fields) : [];
}

/** The columns that `fields` names, in its order; all the table's own if it names none that exists. */
export function shownColumns<C extends ColumnName>(queryString: string, columns: C[]): C[] {
  const names = new Set(fieldsOf(queryString).map(({ name }) => name));
  const shown = [...names].flatMap((name) => columns.find((column) => column.name === name) ?? []);
  return shown.length > 0 ? shown : columns.filter(({ dotted }) => !dotted);
}

/** Shows the columns that are named, in that order. */
export function withColumns(queryString: string, shown: string[], all: ColumnName[]): string {
  const usual = all.filter(({ dotted }) => !dotted);
  const isUsual = usual.length === shown.length && usual.every(({ name }, i) => name === shown[i]);
  const columns = shown.flatMap((name) => all.find((column) => column.name === name) ?? []);
  return change(queryString, { fields: isUsual ? null : columns.map(formatName).join() });
}

/** The columns that stay in sight. They are the key's, unless `pin` names others, or none. */
export function pinsOf(queryString: string, key: string[]): string[] {
  const pins = new URLSearchParams(queryString).getAll("pin");
  return pins.length > 0 ? pins.filter(Boolean) : key;
}

export function withPins(queryString: string, pins: string[]): string {
  const params = new URLSearchParams(change(queryString, { pin: null }));
  for (const name of pins.length > 0 ? pins : [""]) params.append("pin", name);
  return params.toString();
}

/** The same place without `page`, whose meaning depends on the page size and which implies numbered pages. */
export function withoutPageNumber(queryString: string): string {
  return valueOf(queryString, "page") === null
    ? queryString
    : withPlace(queryString, Object.fromEntries(new URLSearchParams(placeOf(queryString))));
}
