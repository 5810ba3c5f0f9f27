import type { TableName } from "../names";
import type { Table, Term } from "../paging/table";

export interface IndexBuild {
  columns: string[];
  /** From 0 to 1. */
  progress: number;
}

/** Builds indexes in the background. Only the store of imported files has one. */
export interface Indexer {
  want(table: Table, terms: Term[]): void;
  builds(table: TableName): IndexBuild[];
  close(): void;
}
