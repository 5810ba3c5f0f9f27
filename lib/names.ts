/** How table and column names are spelled in URLs. Shared by the server and the browser. */

export interface TableName {
  /** Null for the default schema. */
  schema: string | null;
  name: string;
}

export interface SortItem {
  name: string;
  descending: boolean;
}

/** A name in double quotes, with quotes doubled. */
const QUOTED = String.raw`"(?:[^"]|"")*"`;
const WHOLLY_QUOTED = new RegExp(`^${QUOTED}$`);

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function unquoteName(text: string): string {
  return WHOLLY_QUOTED.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}

export function formatColumnName(name: string): string {
  return /^$|^-|[.,[\]"]/.test(name) ? quoteName(name) : name;
}

export function formatTableName({ schema, name }: TableName): string {
  const part = (text: string): string => (/^$|[."]/.test(text) ? quoteName(text) : text);
  return schema === null ? part(name) : `${part(schema)}.${part(name)}`;
}

/** The tables that `text` may mean, likeliest first: `a.b` can also be a table with a dot in its name. */
export function parseTableName(text: string): TableName[] {
  const parts = splitOutsideQuotes(text, ".").map(unquoteName);
  const whole = { schema: null, name: unquoteName(text) };
  return parts.length === 2 ? [{ schema: parts[0]!, name: parts[1]! }, whole] : [whole];
}

export function parseNameList(text: string): string[] {
  return splitOutsideQuotes(text, ",").map(unquoteName);
}

export function parseSort(text: string): SortItem[] {
  return splitOutsideQuotes(text, ",").map((item) => {
    const descending = item.startsWith("-");
    return { name: unquoteName(descending ? item.slice(1) : item), descending };
  });
}

export function formatSort(sort: SortItem[]): string {
  return sort.map((item) => (item.descending ? "-" : "") + formatColumnName(item.name)).join(",");
}

const FILTER = new RegExp(String.raw`^filter\[(${QUOTED}|[^\]]+)\](?:\[([^\]]*)\])?$`);

/** Reads `filter[column]` and `filter[column][op]`. */
export function parseFilterName(parameter: string): { column: string; op: string } | null {
  const [, column, op = "eq"] = FILTER.exec(parameter) ?? [];
  return column === undefined ? null : { column: unquoteName(column), op };
}

function splitOutsideQuotes(text: string, separator: "," | "."): string[] {
  const item = new RegExp(`(-?${QUOTED}|[^${separator}]*)([${separator}]|$)`, "gy");
  const items: string[] = [];
  for (const [, found, end] of text.matchAll(item)) {
    items.push(found!);
    if (end === "") break;
  }
  return items;
}

/** The names in a piece of SQL, and its keywords too. */
export function namesIn(sql: string): string[] {
  const tokens =
    sql.match(new RegExp(`'(?:[^']|'')*'|${QUOTED}|[\\p{L}_][\\p{L}\\p{N}_$]*`, "gu")) ?? [];
  return tokens.filter((token) => token[0] !== "'").map(unquoteName);
}

/** What was typed in a search, cut at spaces. No other character means anything. */
export function wordsOf(text: string): string[] {
  return text.split(/[\s\p{Cc}]+/u).filter(Boolean);
}
