import type { Sql } from "sql-template-tag";
import type { Value } from "@/lib/paging/condition";
import type { Column } from "@/lib/schema/table";

/** Has the database write each row's JSON, since a driver's own decoding loses digits and microseconds. */
export interface Renderer {
  /** With `truncate`, text is cut to that many characters, and a blob to that many bytes. */
  render(fields: SelectedColumn[], order: SelectedColumn[], truncate?: number): Rendering;
  /**
   * Writes an aggregate that joins the rows' texts into one, in the order that a subquery gives them. Without it, rows
   * are rendered in the SELECT that sorts them, and arrive one by one.
   */
  aggregate?(text: Sql, separator: Sql): Sql;
  /** Writes roughly a value's size in bytes, without reading it. Returns null if the column's values are all small. */
  sizeOf(value: SelectedColumn): Sql | null;
  /** Finishes any part of the rows' JSON that SQL could not write. */
  decodeJson(json: string): string;
  /** Turns an item of `Rendering.place` into the value that a cursor holds. */
  decodeValue(column: Column, rendered: string): Value | null;
}

/** A column, and the SQL that names it in the statement being built. */
export interface SelectedColumn {
  column: Column;
  ref: Sql;
}

/**
 * The text expressions that a page selects for each row. A list holds the pieces of one text, for `concat`: one call
 * for the whole row copies each byte once.
 */
export interface Rendering {
  /** The row as the API shows it. */
  json: Sql[];
  /** A JSON array of the row's exact values in the order's columns. */
  place: Sql[];
  /** Present only with `truncate`: a 1 for each field that was cut, and a 0 for each that was not. */
  truncated?: Sql;
  /** More FROM items that these expressions need. */
  join?: Sql;
}
