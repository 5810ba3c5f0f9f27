/** How statements are run, whatever they say. */

import type { Table } from "../paging/table";
import type { Sql } from "./sql";

/** What one statement may spend. When either runs out, the statement is stopped in the database. */
export interface Budget {
  timeoutMs: number;
  signal?: AbortSignal;
  /** Where a statement that may be slow waits its turn. With none, it runs at once. */
  lane?: Lane;
}

export interface Lane {
  /** Calls `work`, perhaps more than once, with the time that it may take. */
  admit<T>(budget: Budget, work: (timeoutMs: number) => Promise<T>): Promise<T>;
}

export interface RunOptions extends Budget {
  /** The statement fails as `stale` if this table's definition has changed. */
  table?: Table;
  /** An index yields the rows in order; the planner must not sort instead. */
  followIndex?: boolean;
}

/** Runs statements read-only, each on its own: none waits for another or leaves state behind. */
export interface Runner {
  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]>;
  /** Runs several statements on one connection and one snapshot, under one time limit. */
  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T>;
  /** Streams the lines of a dialect's `copyStatement`. The time limit starts again with each chunk. */
  copy(statement: Sql, copy: Copy, options: RunOptions, write: Write): Promise<void>;
  close(): Promise<void>;
}

/** How rows are written out as lines. */
export interface Copy {
  format: "csv" | "ndjson";
  /** Whether CSV text that a spreadsheet would run gets an apostrophe before it. */
  guard: boolean;
  /** Set when the lines carry on from earlier ones, and so need no header. */
  continues?: boolean;
}

/** Takes some whole lines, and settles when it is ready for more or is no longer wanted. */
export type Write = (chunk: Uint8Array) => Promise<void>;

export const CHUNK_BYTES = 128 * 1024;

/** A runner's hold on work in progress. */
export interface Watch {
  stop: AbortSignal;
  /** Starts the time limit again. */
  renew(): void;
}

/** A runner with its options already chosen. */
export type Run = <Row>(statement: Sql) => Promise<Row[]>;
