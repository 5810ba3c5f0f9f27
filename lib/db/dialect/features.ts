import type { Sql } from "sql-template-tag";
import type { Condition, Value } from "@/lib/paging/condition";
import type { Place, Values } from "@/lib/paging/place";
import type { Shortened } from "@/lib/paging/shorten";
import type { TableName } from "@/lib/schema/names";
import type { Column, FullText, Table, Term } from "@/lib/schema/table";
import type { RowQuery } from "./row-query";
import type { Run, RunOptions } from "./runner";

/** What a dialect may leave out. Each has a plain default, in `features/defaults.ts`. */
export interface Features {
  /** Whether the database's encoding has every character of this text. Default: yes. */
  canHold(run: Run, column: Column, text: string): Promise<boolean>;
  /** Rewrites filters into equal ones that an index serves better. Default: leaves them. */
  narrowFilters(run: Run, table: Table, filters: Condition[]): Promise<Condition[]>;
  /** Helps to find the long value that a cursor has shortened. Default: no help, so up to 1,000 rows are tried. */
  findShortened(column: Column, shortened: Shortened): ShortenedLookup;
  /** Writes the statement that would make this index, or null where it could not help. Default: null. */
  indexAdvice(table: Table, terms: Term[]): string | null;

  /** Lists what the catalog says of all the tables, without reading their rows. Default: nothing. */
  listOverviews(run: Run): Promise<Overview[]>;
  /** Returns a table's comments and the SQL that would make it. Default: neither. */
  readDefinition(run: Run, table: Table): Promise<Definition>;

  /** Writes all that follows FROM in an exact count. Default: the table and the filters. */
  rowsToCount(table: Table, filters: Condition[]): Sql;
  /** Returns null where the statistics do not cover the table or the filters. Default: null. */
  countByStatistics(run: Run, table: Table, filters: Condition[]): Promise<number | null>;
  /** Returns null where the table cannot be sampled. Default: measures a sample from `sampleRows`. */
  countBySample(run: Run, table: Table, filters: Condition[]): Promise<number | null>;
  /** Returns "whole" for a table too small to be worth sampling, and null for one that cannot be. Default: null. */
  sampleRows(run: Run, table: Table, spec: SampleSpec): Promise<Sample | "whole" | null>;

  /** Reports a list's landmarks from one snapshot, and returns how many rows it has. Default: repeated seeks. */
  scanLandmarks(scan: LandmarkScan, inSnapshot: InSnapshot): Promise<number>;
  /** Returns null if the column does not hold times. Default: null, so there is no calendar. */
  timeAxis(run: Run, table: Table, column: Column): Promise<TimeAxis | null>;
  /** Returns null if the column cannot hold numbers. Default: null, so a summary has no sum or mean. */
  numberAxis(column: Column): NumberAxis | null;
  /** Whether `min` and `max` take this column's values. Default: no, so each is found by a sort. */
  hasMinMax(column: Column): boolean;

  /** Whether a path may lead into this column as JSON. Default: no. */
  holdsJson(run: Run, table: Table, column: Column): Promise<boolean>;
  /**
   * Describes a member of such a column. A step of digits is an array's index or an object's key. The value is NULL
   * where the member is absent or JSON's null, and never an error.
   */
  jsonMember(
    column: Column,
    steps: string[],
  ): Pick<Column, "type" | "traits"> & { expression: Sql };

  /**
   * Writes a search through `search.index`, or returns null if that cannot look for these words. `scan` writes the
   * test that needs no index. Default: null.
   */
  matchFullText(table: Table, search: TextSearch, scan: (words: string[]) => Sql): Match | null;
  /** Selects the rows whose one-column keys a search engine has listed. Default: `IN` and `CASE`. */
  selectByKeys(table: Table, keys: string[]): KeyedRows;

  /**
   * Returns null if a transaction that is not yet among `listWriters` can only give this column a value above every
   * visible one. Otherwise it returns why not, as a clause. Default: Rowseek cannot tell.
   */
  whyNotGrowing(run: Run, table: Table, column: Column): Promise<string | null>;
  /** Lists the open transactions that write to a table. Default: none, which is right where writers take turns. */
  listWriters(run: Run, table: Table): Promise<Writers>;
}

export interface Overview {
  name: TableName;
  comment: string | null;
  /** Roughly how many rows it has, or null if that is not known. */
  rows: number | null;
  /** Set if `rows` is only an upper bound. */
  atMost?: true;
}

export interface Definition {
  comment: string | null;
  columnComments: [column: string, comment: string][];
  /** Null if it would name a column that the role may not read. */
  sql: string | null;
}

export interface Writers {
  /** A name for each transaction, which it keeps until it ends. */
  open: string[];
  /** Changes when the table is emptied or the server restarts, after which nothing seen earlier holds. */
  generation: string;
}

export interface ShortenedLookup {
  /** A test that the column's value has the digest, if the database can work that out. */
  matches: Sql | null;
  /** A value at or just below the one wanted, so that an index can skip ahead to it. */
  floor: Value | null;
}

export interface SampleSpec {
  /** The sample's size. At 1 it has a thousand clusters or so. */
  scale: number;
  seed: number;
}

/** Rows taken from all over a table without reading the rest. A cluster is rows taken together, such as one block's. */
export interface Sample {
  /** Writes a FROM item with these columns, and with `WEIGHT` and `CLUSTER` from `sql/fragments.ts`. */
  select(columns: Column[]): Sql;
  /** The clusters that must pass a filter for a row's position to be known within 5%. */
  enough: number;
  /** Roughly the fraction of the table that reading the sample touches. */
  share: number;
}

/** A read of a whole list that reports its first row, and every `stride`th row after that. */
export interface LandmarkScan {
  stride: number;
  maxLandmarks: number;
  /** Returns the query for the list's rows from a place on, with no fields. */
  from(place: Place): RowQuery;
  /** Takes a landmark's values. Past `maxLandmarks` calls it throws, which ends the scan. */
  found(values: Values): void;
}

/** Calls `Runner.snapshot` under the request's limits. */
export type InSnapshot = <T>(
  options: Pick<RunOptions, "table" | "followIndex">,
  work: (run: Run) => Promise<T>,
) => Promise<T>;

/** SQL for a column of times. Every time is given and taken as whole seconds since 1970. */
export interface TimeAxis {
  dateOnly: boolean;
  /** Whether the column's own order is the order of time. */
  sorted: boolean;
  /** The row's time. */
  seconds: Sql;
  /** Writes a test for times from `from`, up to but not including `to`. */
  between(from: Sql, to: Sql): Sql;
  /** Writes tests that an index can each seek, and that together find the same rows as `between`. */
  probes(from: Sql, to: Sql): Sql[];
  /** Set if a subquery seeks only by constants, and not by the values of the query around it. */
  needsConstants?: true;
}

/** SQL for a column of numbers. Each aggregate gives decimal text, or NULL over no rows. */
export interface NumberAxis {
  /** The row's value, or NULL if that is no finite number. */
  value: Sql;
  /** Writes a number as text, with all its digits. */
  toText(number: Sql): Sql;
  /** The aggregates that add up to the sum, once each is multiplied by its `scale`. There are several where one could overflow. */
  sums: { sum: Sql; scale?: number; isFloat?: true }[];
  /** The exact mean, if the database has its own. */
  mean?: Sql;
  /** Writes a decimal so that it compares with `value` as it would in a filter. */
  literal(decimal: string): string;
  /** Whether the API shows these numbers as strings. */
  shownAsText: boolean;
}

/** Words to look for, and where. */
export interface TextSearch {
  words: string[];
  /** Whether the last word may be only the beginning of one. */
  prefix: boolean;
  /** Whether a scan ignores accents. */
  anyAccent?: boolean;
  /** The columns to look in without an index. */
  columns: Column[];
  /** The full-text index to use. Its `covers` lists only the columns that may be searched. */
  index: FullText | undefined;
  language: string | undefined;
}

/** A search through a full-text index. */
export interface Match {
  /** The test for a WHERE clause. */
  test: Sql;
  /** A FROM item with one row for each match. It can be read in part, to learn whether they are few. */
  matches: Sql;
  /** A FROM and WHERE that give the matching rows as `t`, and each row's rank. A lower rank is better. */
  ranked: { from: Sql; rank: Sql };
}

export interface KeyedRows {
  /** All that follows FROM, with the rows as `t`. */
  from: Sql;
  /** The position of a row's key in the list, from 0. */
  position: Sql;
}
