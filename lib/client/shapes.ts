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

export interface IndexBuild {
  columns: string[];
  progress: number;
}

export interface TableInfo extends TableEntry {
  paging: "keyset" | "offset";
  columns: ColumnInfo[];
  key: string[];
  indexes: { columns: string[] }[];
  /** Only imported tables have it. */
  indexing?: IndexBuild[];
  /** The order when a request has no sort, if the config gives one. */
  sort?: string;
  search: SearchInfo;
  foreign_keys: KeyInfo[];
  referenced_by: KeyInfo[];
}

export interface Row {
  values: Values;
  /** Opens a page at this row. */
  cursor: string;
  /** The columns whose values are only a beginning. */
  cut: string[];
}

/** Its links are query strings. */
export interface RowsPage extends ListPage<Row> {
  indexed: boolean;
  advice: string | undefined;
  /** Whether the rows come by relevance. */
  ranked: boolean;
  /** Whether they end here only because a search engine gives no more. */
  cutOff: boolean;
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
