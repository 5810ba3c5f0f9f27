/** SQL fragments that are the same for every database. A value in a `sql` template is bound, and `raw` text is not. */
import sql, { join, raw, type Sql } from "sql-template-tag";
import type { TextPattern } from "@/lib/paging/condition";
import { quoteName } from "@/lib/schema/names";
import type { Column, Table } from "@/lib/schema/table";

export { join, raw, sql, type Sql };

export const COMPARISONS = { eq: "=", lt: "<", lte: "<=", gt: ">", gte: ">=" } as const;

export function identifier(name: string): Sql {
  return raw(quoteName(name));
}

export function columnRef(column: Column): Sql {
  return column.path ? (column.path.expression as Sql) : raw(`t.${quoteName(column.name)}`);
}

/** Returns a column that compares and is shown as this one is, but whose value is this expression. */
export function standIn(column: Column, expression: Sql): Column {
  return { ...column, path: { root: column.path?.root ?? column, expression } };
}

export function qualifiedName(table: Pick<Table, "schema" | "name">): string {
  return `${table.schema && `${quoteName(table.schema)}.`}${quoteName(table.name.name)}`;
}

export function tableRef(
  table: Pick<Table, "schema" | "name" | "subquery" | "query" | "joins">,
): Sql {
  const select = (table.subquery ?? table.query?.select) as Sql | undefined;
  const own = select ? sql`(${select}) AS t` : raw(`${qualifiedName(table)} AS t`);
  return table.joins ? sql`${own} ${table.joins as Sql}` : own;
}

/** Like `join`, but an empty list gives `whenEmpty`. */
export function list(items: Sql[], separator = ", ", whenEmpty = ""): Sql {
  return items.length > 0 ? join(items, separator) : raw(whenEmpty);
}

/** PostgreSQL's functions take at most 100 arguments, and SQLite's took 127 before 3.48. */
const MAX_ARGUMENTS = 100;

/** Puts texts end to end, in as few calls as it can. */
export function concat(pieces: Sql[]): Sql {
  if (pieces.length <= MAX_ARGUMENTS) return sql`concat(${list(pieces, ", ", "''")})`;
  const calls: Sql[] = [];
  for (let i = 0; i < pieces.length; i += MAX_ARGUMENTS)
    calls.push(concat(pieces.slice(i, i + MAX_ARGUMENTS)));
  return concat(calls);
}

export function all(tests: Sql[]): Sql {
  return list(tests, " AND ", "1 = 1");
}

export function any(tests: Sql[]): Sql {
  return sql`(${list(tests, " OR ", "1 = 0")})`;
}

/** Writes the test that every item of some list holds. */
export function anyOfAll<T>(lists: T[][], write: (item: T) => Sql): Sql {
  return any(lists.map((items) => all(items.map((item) => write(item)))));
}

/** The two extra columns of a sample: how many of the table's rows each row stands for, and which cluster it is in. */
export const WEIGHT = identifier("rowseek.weight");
export const CLUSTER = identifier("rowseek.cluster");

/** Writes a whole number into the statement's text, where a bound parameter would hide it from the planner. */
export function integer(value: number): Sql {
  return raw(BigInt(value).toString());
}

/** A LIMIT that drops no row, but keeps the planner from merging a subquery into the query around it. */
export const NO_LIMIT = raw(`LIMIT ${Number.MAX_SAFE_INTEGER}`);

/** Escapes a pattern's text for LIKE, which must be followed by `ESCAPE '!'`. */
export function likePattern({ text, anyBefore, anyAfter }: TextPattern): string {
  return `${anyBefore ? "%" : ""}${text.replace(/[!%_]/g, "!$&")}${anyAfter ? "%" : ""}`;
}

/** The same for text in which `*` stands for anything. */
export function globPattern(text: string): string {
  return likePattern({ text }).replaceAll("*", "%");
}

/** A `Renderer.aggregate` for databases that have this function. */
export function stringAgg(text: Sql, separator: Sql): Sql {
  return sql`string_agg(${text}, ${separator})`;
}

/** A `QuerySupport.rename` for databases that may not take a list of columns after an alias. */
export function renameByWith(select: Sql, names: string[]): Sql {
  return sql`WITH "rowseek.renamed"(${join(names.map(identifier))}) AS (${select}) SELECT * FROM "rowseek.renamed"`;
}
