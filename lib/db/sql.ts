/** SQL fragments that every dialect spells alike. Statements call their table `t`. */
import sql, { join, raw, type Sql } from "sql-template-tag";
import { quoteName } from "../names";
import type { Column, Table } from "../paging/table";

export { join, raw, sql, type Sql };

export const OPERATORS = { eq: "=", lt: "<", lte: "<=", gt: ">", gte: ">=" } as const;

export function identifier(name: string): Sql {
  return raw(quoteName(name));
}

export function columnRef(column: Column): Sql {
  return raw(`t.${quoteName(column.name)}`);
}

export function qualifiedName(table: Pick<Table, "schema" | "name">): string {
  return `${quoteName(table.schema)}.${quoteName(table.name.name)}`;
}

export function tableRef(table: Pick<Table, "schema" | "name" | "derived">): Sql {
  return table.derived ? sql`(${table.derived as Sql}) AS t` : raw(`${qualifiedName(table)} AS t`);
}

/** Like `join`, but an empty list gives `whenEmpty`. */
export function list(items: Sql[], separator = ", ", whenEmpty = ""): Sql {
  return items.length > 0 ? join(items, separator) : raw(whenEmpty);
}

export function all(tests: Sql[]): Sql {
  return list(tests, " AND ", "1 = 1");
}

export function any(tests: Sql[]): Sql {
  return sql`(${list(tests, " OR ", "1 = 0")})`;
}

/** A LIKE pattern for literal text, to be used with `ESCAPE '!'`. */
export function likePattern(op: TextOp, text: string): string {
  return `${op === "contains" ? "%" : ""}${text.replace(/[!%_]/g, "!$&")}${op === "is" ? "" : "%"}`;
}

export type TextOp = "contains" | "starts_with" | "is";

/** In a sample: how many of the table's rows a row stands for, and which rows were drawn with it. */
export const WEIGHT = identifier("rowseek.weight");
export const CLUSTER = identifier("rowseek.cluster");

/** A whole number of our own making, written into the statement. */
export function integer(value: number): Sql {
  return raw(BigInt(value).toString());
}

/** Cuts no row, but keeps a planner from merging a subquery into the query around it. */
export const NO_LIMIT = raw(`LIMIT ${Number.MAX_SAFE_INTEGER}`);
