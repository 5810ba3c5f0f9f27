/** What passes between the readers in this folder and a dialect. */

import type { Input } from "../failure";
import type { Comparison, Condition } from "../paging/condition";
import type { Order } from "../paging/order";
import type { Place, Values } from "../paging/place";
import type { Plan } from "../paging/plan";
import type { Range } from "../paging/ranges";
import type { Column, FullText, Table } from "../paging/table";
import type { Sql } from "./sql";

/** A filter that compares a column with values as the caller typed them. */
export interface ValueFilter {
  column: Column;
  op: "in" | Comparison;
  inputs: Input[];
}

export interface RowQuery {
  table: Table;
  fields: Column[];
  filters: Condition[];
  /** Already reversed when `backward`. */
  order: Order;
  backward: boolean;
  plan: Plan;
  /** Disjoint, and in the order that their rows are wanted. */
  ranges: Range[];
  limit: number;
  offset: number;
  /** Of the rows read, only those in these ranges are returned. They cost nothing beyond the limit. */
  within?: Range[];
  /** Longer values are cut to this many characters, or bytes. */
  truncate?: number;
  /** A row of more bytes than this is withheld. */
  mostBytes?: number;
}

export interface Row {
  /** The row as the API shows it. It is never parsed on its way out, so no digit is lost. */
  json: string;
  /** Set, to roughly its bytes, when it was too large to fetch. It then has no JSON and no values. */
  withheld?: number;
  /** Its values in the order's columns. */
  values(): Values;
  /** The fields whose values were cut. */
  cut: Column[];
  /** The statement's extra number, if it has one. */
  extra: number;
}

/** One SELECT of a page's statement. */
export interface Branch {
  from: Sql;
  where: Sql[];
  orderBy: Sql[];
}

export interface Seek {
  branches: Branch[];
  followIndex?: boolean;
}

/** The database's rendering of a row: `json` and `place` expressions over a FROM item. */
export interface Rendering {
  json: Sql;
  /** A JSON array of the order's values. */
  place: Sql;
  /** When values are cut: text with a 1 or a 0 for each field. */
  cut?: Sql;
  /** More FROM items that the expressions need. */
  join?: Sql;
}

/** A column, and the SQL that names it in the statement being built. */
export interface Selected {
  column: Column;
  ref: Sql;
}

/** Rows drawn from all over a table without reading the rest. */
export interface Sample {
  /** A FROM item with these columns, and with `WEIGHT` and `CLUSTER` from `sql.ts`. */
  select(columns: Column[]): Sql;
  /** Rows drawn together are alike, so accuracy comes from clusters. This many place a row within 5%. */
  enough: number;
  /** Roughly the part of the table that reading the sample touches. */
  share: number;
}

export interface Draw {
  /** 1 draws a thousand clusters or so. */
  scale: number;
  seed: number;
}

/** A column of times, in SQL. Times are given and taken as whole seconds since 1970. */
export interface TimeAxis {
  dateOnly: boolean;
  /** Whether the column's own order is the order of time. */
  sorted: boolean;
  seconds: Sql;
  /** From `from`, up to but not including `to`. */
  between(from: Sql, to: Sql): Sql;
  /** Tests that an index can seek, and that together find the same rows as `between`. */
  probes(from: Sql, to: Sql): Sql[];
}

/** A pass over a whole list that reports every `stride`th row, from the first. */
export interface Hop {
  stride: number;
  most: number;
  /** The query for the list's rows from a place on, with no fields. */
  from(place: Place): RowQuery;
  /** Throws if it is called more than `most` times, which ends the pass. */
  found(values: Values): void;
}

/** Words to look for, and where. */
export interface TextSearch {
  words: string[];
  /** Whether the last word may be only the beginning of one. */
  prefix: boolean;
  /** Where to look without an index. */
  columns: Column[];
  /** With its `covers` narrowed to what may be searched. */
  index: FullText | undefined;
  language: string | undefined;
}

/** A search through a full-text index. */
export interface Match {
  test: Sql;
  /** A FROM item with one row a match, which can be read in part. */
  matches: Sql;
  /** The matching rows as `t`, with a WHERE clause, and their rank. Lower is better. */
  ranked: { from: Sql; rank: Sql };
}
