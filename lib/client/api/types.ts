/** What the API answers with, as the browser holds it. */

import type { ListPage } from "./list-page";

export interface SearchInfo {
  method: "scan" | "index" | "engine";
  /** Unknown for an engine. */
  columns?: string[];
}

export type Values = Record<string, unknown>;

export interface ColumnInfo {
  name: string;
  type: string;
  nullable: boolean;
  sortable: boolean;
  /** Set where the config says that its numbers are times. */
  time?: { epoch: string; unit: string };
  /** Says where it is not sorted, compared or indexed as its definition suggests. */
  note?: string;
}

export interface KeyInfo {
  table: string;
  columns: string[];
  referenced_columns: string[];
}

export interface TableEntry {
  name: string;
  kind: string;
}

export interface TableOverview extends TableEntry {
  comment: string | null;
  estimated_rows: number | null;
  at_most?: true;
}

export interface Definition {
  comment: string | null;
  column_comments: Record<string, string>;
  sql: string | null;
}

export interface IndexBuild {
  columns: string[];
  progress: number;
}

export interface TableInfo extends TableEntry {
  paging: "keyset" | "offset";
  columns: ColumnInfo[];
  key: string[];
  indexes: { name: string; columns: string[]; unique: boolean; partial: boolean }[];
  /** Only imported tables have it. */
  indexing?: IndexBuild[];
  import?: {
    file: string;
    rows: number;
    format: string;
    columns: { name: string; type: string; note?: string; unit?: string }[];
    notes: string[];
  };
  /** The order when a request has no sort, if the config gives one. */
  sort?: string;
  /** The column that names a row, if one does. */
  label?: string;
  search: SearchInfo;
  foreign_keys: KeyInfo[];
  referenced_by: KeyInfo[];
}

export interface Row {
  values: Values;
  /** Opens a page at this row. */
  cursor: string;
  /** The columns whose values are only a beginning. */
  truncated: string[];
  /** By column, the name of the row that its value points at. */
  labels?: Record<string, string>;
}

/** Its links are query strings. */
export interface RowsPage extends ListPage<Row> {
  indexed: boolean;
  advice: string | undefined;
  readAt: string | undefined;
  /** Set when a scan answered before the page was full: how many rows it looked at. */
  scanned: number | undefined;
  /** Whether the rows come by relevance. */
  ranked: boolean;
  /** Whether they end here only because a search engine gives no more. */
  cutOff: boolean;
  /** Set on a page of a list that has no end. */
  following?: { atTop: boolean; heldBack: boolean; warning: string | undefined };
}

export interface Landmark {
  row: number;
  cursor: string;
}

export interface Count {
  count: number;
  counted_at: string;
  at_least?: boolean;
}
