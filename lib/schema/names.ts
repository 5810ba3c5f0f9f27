/** How table and column names are spelled in URLs. Shared by the server and the browser. */
import { extend } from "@/lib/shared/extend";

export interface TableName {
  /** Null for the default schema. */
  schema: string | null;
  name: string;
}

/** A column as a caller names it. */
export interface ColumnName {
  name: string;
  /** Set when it has a dot outside quotes, and so may be a path. `name` is then the text as it was written. */
  dotted?: true;
}

export interface SortItem extends ColumnName {
  descending: boolean;
}

/** A name in double quotes, with quotes doubled. */
const QUOTED = String.raw`"(?:[^"]|"")*"`;
const WHOLLY_QUOTED = new RegExp(`^${QUOTED}$`);
/** Names joined by dots, of which any may be quoted. */
const PART = String.raw`(?:${QUOTED}|[^.,\]"]*)`;
const PATH = String.raw`${PART}(?:\.${PART})*`;

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function unquoteName(text: string): string {
  return WHOLLY_QUOTED.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}

export function formatColumnName(name: string): string {
  return /^$|^-|[.,[\]"]/.test(name) ? quoteName(name) : name;
}

export function readName(text: string): ColumnName {
  return text.includes(".") && !WHOLLY_QUOTED.test(text)
    ? { name: text, dotted: true }
    : { name: unquoteName(text) };
}

export function formatName({ name, dotted }: ColumnName): string {
  return dotted ? name : formatColumnName(name);
}

/** Splits a path at its dots. Each part keeps its quotes. */
export function splitPath(text: string): string[] {
  return splitOutsideQuotes(text, ".");
}

/** The most foreign keys that a path may follow. */
export const MAX_KEYS = 3;

export function formatTableName({ schema, name }: TableName): string {
  const part = (text: string): string => (/^$|[."]/.test(text) ? quoteName(text) : text);
  return schema === null ? part(name) : `${part(schema)}.${part(name)}`;
}

/** Returns the tables that `text` may mean, likeliest first: `a.b` can also be one table with a dot in its name. */
export function parseTableName(text: string): TableName[] {
  const parts = splitOutsideQuotes(text, ".").map(unquoteName);
  const whole = { schema: null, name: unquoteName(text) };
  return parts.length === 2 ? [{ schema: parts[0]!, name: parts[1]! }, whole] : [whole];
}

export function parseNameList(text: string): string[] {
  return splitOutsideQuotes(text, ",").map(unquoteName);
}

export function parseFieldList(text: string): ColumnName[] {
  return splitOutsideQuotes(text, ",").map(readName);
}

export function parseSort(text: string): SortItem[] {
  return splitOutsideQuotes(text, ",").map((item) => {
    const descending = item.startsWith("-");
    return extend(readName(descending ? item.slice(1) : item), { descending });
  });
}

export function formatSort(sort: SortItem[]): string {
  return sort.map((item) => (item.descending ? "-" : "") + formatName(item)).join(",");
}

const FILTER = new RegExp(
  String.raw`^(?:filter|any\[([^\]]+)\])\[(?!\])(${PATH}|[^\]]+)\](?:\[([^\]]*)\])?$`,
);

/** What a filter's parameter says. The tests of one `group` are ORed. */
export interface FilterName {
  column: ColumnName;
  op: string;
  group?: string;
}

/** Reads `filter[column]` and `any[group][column]`, each with or without `[op]`. */
export function parseFilterName(parameter: string): FilterName | null {
  const [, group, column, op = "eq"] = FILTER.exec(parameter) ?? [];
  return column === undefined ? null : { column: readName(column), op, group };
}

export function formatFilterName({ column, op, group }: FilterName): string {
  const head = group === undefined ? "filter" : `any[${group}]`;
  return `${head}[${formatName(column)}]${op === "eq" ? "" : `[${op}]`}`;
}

/** Collects the tests of each group, in the place of its first. A test that has no group stands alone. */
export function groupFilters<Test extends Pick<FilterName, "group">>(filters: Test[]): Test[][] {
  const groups = filters.map((filter) =>
    filters.filter((other) => other === filter || (other.group ?? null) === filter.group),
  );
  return groups.filter((group, i) => group[0] === filters[i]);
}

function splitOutsideQuotes(text: string, separator: "," | "."): string[] {
  if (!text.includes('"')) return text.split(separator);
  const quoted = separator === "," ? `-?${PATH}` : `-?${QUOTED}`;
  const item = new RegExp(`(${quoted}|[^${separator}]*)([${separator}]|$)`, "gy");
  const items: string[] = [];
  for (const [, found, end] of text.matchAll(item)) {
    items.push(found!);
    if (end === "") break;
  }
  return items;
}

/** Lists the identifiers and keywords in a piece of SQL, and leaves out its string literals. */
export function namesIn(sql: string): string[] {
  const tokens =
    sql.match(new RegExp(`'(?:[^']|'')*'|${QUOTED}|[\\p{L}_][\\p{L}\\p{N}_$]*`, "gu")) ?? [];
  return tokens.filter((token) => token[0] !== "'").map(unquoteName);
}

/** Splits a search into words at white space. No other character has a special meaning. */
export function wordsOf(text: string): string[] {
  return text.split(/[\s\p{Cc}]+/u).filter(Boolean);
}
