/** A request for rows as the paging engine makes it, and the SELECTs that a compiler turns it into. */
import type { Sql } from "sql-template-tag";
import type { Condition } from "@/lib/paging/condition";
import type { Lookup } from "@/lib/paging/lookups";
import type { Order } from "@/lib/paging/order";
import type { Values } from "@/lib/paging/place";
import type { Plan } from "@/lib/paging/plan";
import type { Range } from "@/lib/paging/ranges";
import type { Column, Table } from "@/lib/schema/table";

export interface RowQuery {
  table: Table;
  /** The columns that go into each row's JSON. */
  fields: Column[];
  filters: Condition[];
  /** The order to read in. It is already reversed when `backward` is set. */
  order: Order;
  backward: boolean;
  plan: Plan;
  /** Set when the rows are to be found by this lookup, and then sorted; see `chooseLookup`. */
  lookup?: Lookup;
  /** The ranges to read. They do not overlap, and come in the order that their rows are wanted. */
  ranges: Range[];
  limit: number;
  offset: number;
  /** Set when a seek may leave out all but this many first rows. */
  mostRows?: number;
  /** Keeps only the rows in these ranges. It is tested after the limit, so it never makes the database read more. */
  within?: Range[];
  /** What goes into each row's `extra`: which of these ranges holds it (from 1, or 0 for none), or a column's number. */
  extra?: { rangeAmong: Range[] } | { column: Column };
  /** Longer values are cut to this many characters, or bytes. */
  truncate?: number;
  /** A row of more bytes than this comes back as its size alone; see `Row.oversize`. */
  maxRowBytes?: number;
}

export interface Row {
  /** The row as the API shows it. It is never parsed on its way out, so no digit is lost. */
  json: string;
  /** Roughly the row's bytes, if it was over `maxRowBytes`. It then has no JSON and no values. */
  oversize?: number;
  /** Decodes the row's values in the order's columns. */
  values(): Values;
  /** The fields whose values were cut by `truncate`. */
  truncated: readonly Column[];
  /** The number that the query's `extra` asked for. */
  extra: number;
}

/** One SELECT of the UNION ALL that reads a page. */
export interface Branch {
  from: Sql;
  where: Sql[];
  orderBy: Sql[];
}

/** The branches that read a query's ranges, in order. */
export interface Seek {
  branches: Branch[];
  /** Passed on to the runner; see `RunOptions`. */
  followIndex?: boolean;
}

export interface ExportRows {
  branches: Branch[];
  fields: Column[];
}
