/** The names that a config may change. The browser needs these too, so nothing here may be heavy. */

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

export const PAGING_HEADERS = [
  "link",
  "page-limit",
  "current-page",
  "total-count",
  "total-pages",
] as const;

export type ParamNames = Partial<Record<(typeof RENAMED_PARAMETERS)[number], string>>;
export type HeaderNames = Partial<Record<(typeof PAGING_HEADERS)[number], string | false>>;

/** The name that links and requests give a parameter. */
export function wireName(names: Record<string, string>, name: string): string {
  return Object.hasOwn(names, name) ? names[name]! : name;
}

/** The parameter that a name stands for. A default name goes on working unless another has taken it. */
export function defaultName(names: Record<string, string>, given: string): string {
  return Object.keys(names).find((name) => names[name] === given) ?? given;
}

/** The paging headers that are sent, each with the name that it is sent under. */
export function sentHeaders(names: HeaderNames): [header: keyof HeaderNames, name: string][] {
  return PAGING_HEADERS.flatMap((header) => {
    const name = names[header] ?? header;
    return name === false ? [] : [[header, name]];
  });
}
