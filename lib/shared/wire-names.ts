/** The parameters and headers that a config may rename. The browser's bundle includes this file, so keep it small. */

export const RENAMED_PARAMETERS = [
  "limit",
  "cursor",
  "page",
  "sort",
  "nulls",
  "fields",
  "q",
  "skip",
  "until",
  "start",
  "percent",
  "include_total",
  "include_cursors",
  "truncate",
  "envelope",
] as const;

/** The parameters that the library reads only if its option `allow` lists them, since a host app may use these names. */
export const OPT_IN_PARAMETERS = [
  "max_age",
  "budget_ms",
  "patient",
  "any",
  "tz",
  "q_accents",
  "labels",
  "own_order",
  "follow",
  "wait",
] as const;

export const PAGING_HEADERS = [
  "link",
  "page-limit",
  "current-page",
  "total-count",
  "total-pages",
] as const;

export type OptInParameter = (typeof OPT_IN_PARAMETERS)[number];
export type ParamNames = Partial<Record<(typeof RENAMED_PARAMETERS)[number], string>>;
export type HeaderNames = Partial<Record<(typeof PAGING_HEADERS)[number], string | false>>;

/** Returns the name that a parameter goes by in links and requests. */
export function wireName(names: Record<string, string>, name: string): string {
  return Object.hasOwn(names, name) ? names[name]! : name;
}

/**
 * Returns the default name of the parameter that a request names. A default name goes on working unless another
 * parameter has taken it.
 */
export function defaultName(names: Record<string, string>, given: string): string {
  return Object.keys(names).find((name) => names[name] === given) ?? given;
}

/** Lists the paging headers that the config has not dropped, each with the name that it is sent under. */
export function sentHeaders(names: HeaderNames): [header: keyof HeaderNames, name: string][] {
  return PAGING_HEADERS.filter((header) => names[header] !== false).map((header) => [
    header,
    names[header] || header,
  ]);
}
