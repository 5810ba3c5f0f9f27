import type { TableName } from "@/lib/schema/names";
import type { Table, Term } from "@/lib/schema/table";

export interface IndexBuild {
  columns: string[];
  /** From 0 to 1. */
  progress: number;
}

/** How a file was read. */
export interface ImportReport {
  file: string;
  rows: number;
  format: string;
  columns: { name: string; type: string; note?: string; unit?: string }[];
  notes: string[];
}

/** Builds indexes in the background, and knows how each table was read. Only the store of imported files has one, since Rowseek writes to nothing else. */
export interface Indexer {
  want(table: Table, terms: Term[]): void;
  builds(table: TableName): IndexBuild[];
  reportOf(table: TableName): ImportReport | undefined;
  close(): void;
}
