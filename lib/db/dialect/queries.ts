import type { Sql } from "sql-template-tag";
import type { Column, Table } from "@/lib/schema/table";
import type { Run } from "./runner";

/** What it takes to page a SELECT that somebody else wrote. */
export interface QuerySupport {
  syntax: Syntax;
  /** Prepares a SELECT for use as a subquery: its text, and then the same with its values. Default: as it is. */
  embed?: { rewrite(text: string): string; wrap(select: Sql): Sql };
  /**
   * Describes a SELECT's columns without reading its rows. Their names may repeat, and are empty where it gives none.
   * A mistake is a failure whose `position` counts from the start of the SELECT.
   */
  describe(run: Run, select: Sql): Promise<Pick<Table, "columns" | "version" | "traits">>;
  /** Writes a SELECT whose columns have these names in place of their own. */
  rename(select: Sql, names: string[]): Sql;
  /** Writes the ORDER BY term that separates rows by the column at this position, counted from 1. */
  tieBreak(column: Column, position: number): string;
  /** Writes a SELECT that is planned by itself, so that no LIMIT around it changes the order of its rows. */
  fence(select: Sql, of: Table): Sql;
  /** Writes a statement with its values in its text, for a person to read. */
  spell(statement: Sql): string;
  /** Whether the role may do anything at all, such as read the server's files. */
  isSuperuser(run: Run): Promise<boolean>;
}

/** How a database's SQL is cut into tokens. Each pattern is sticky. */
export interface Syntax {
  /** Names the grammar for the editor. */
  name: string;
  /** A whole string, or a whole quoted name. */
  quoted: RegExp;
  /** The beginning of one. */
  openQuote: RegExp;
  lineComment: RegExp;
  nestsComments: boolean;
  /** The beginning of a comment whose content the database runs, and which could so hide any SQL. */
  executableComment?: RegExp;
  /** A placeholder for a bound value. */
  parameter: RegExp;
  /** The keywords that can end an ORDER BY clause. */
  afterOrderBy: string[];
}
