import type { Sql } from "sql-template-tag";
import type { Table } from "@/lib/schema/table";

/**
 * Executes statements read-only. No statement waits for another or leaves state behind. Every error becomes a `Failure`,
 * and `execution/errors.ts` makes the usual ones:
 *
 * - `timeout` or `aborted`, when a limit stopped the statement;
 * - `stale`, when the table's version has changed, so that the caller describes it again;
 * - `bad-value`, when the database refused a bound value, so that the caller finds out whose it was;
 * - `unavailable`, when trying again can help, and `refused` or `unreadable` when it cannot.
 */
export interface Runner {
  /** Runs one statement, and returns its rows as objects. */
  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]>;
  /** Runs several statements on one connection and one snapshot, under one time limit. */
  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T>;
  /** Streams an export's statement as lines of CSV or NDJSON. The time limit starts again with each chunk. */
  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void>;
  /** Stops any statements that are running, and closes the connections. */
  close(): Promise<void>;
}

/** Runs one statement, with options that were chosen beforehand. */
export type Run = <Row>(statement: Sql) => Promise<Row[]>;

/** When the time runs out or the signal fires, the statement is stopped in the database. */
export interface StatementLimits {
  timeoutMs: number;
  signal?: AbortSignal;
  /** Where a statement that may be slow waits its turn. With none, it runs at once. */
  queue?: WorkQueue;
  /** Set when a replica must not answer, because it may lag. */
  onPrimary?: boolean;
}

export interface RunOptions extends StatementLimits {
  /** Set when a queue may have shortened `timeoutMs` for a trial. Waits for a connection or a lock go by this limit. */
  fullTimeoutMs?: number;
  /** The statement fails as `stale` if this table's `version` is no longer the database's. */
  table?: Table;
  /** Set when an index yields the rows in order, so that the planner must not sort instead. */
  followIndex?: boolean;
  /** Set when a sort may have to keep thousands of rows, so that it should be given the memory for them. */
  largeSort?: boolean;
  /** Set when the statement must give the same rows in the same order each time, whatever that costs in speed. */
  mustRepeat?: boolean;
  /** Set when a caller typed part of the statement, which may then try to leave a lock on the connection. */
  isTyped?: boolean;
  /** `run` calls this once the statement is on its way, so that other work in this process no longer holds it up. */
  onSent?(): void;
}

export interface WorkQueue {
  /** Whether work that came now would have to wait. */
  readonly isFull: boolean;
  /** Waits for a turn, then calls `work` with the time that it may take. Work that times out may be called again. */
  admit<T>(limits: StatementLimits, work: (timeoutMs: number) => Promise<T>): Promise<T>;
}

/** How an export writes its rows. */
export interface ExportOptions {
  format: "csv" | "ndjson";
  /** Whether CSV text that a spreadsheet would run as a formula gets an apostrophe before it. */
  escapeFormulas: boolean;
  /** Set when the lines carry on from earlier ones, and so need no header. */
  continues?: boolean;
}

/** Takes an export's next bytes. It resolves when the client is ready for more, or has gone. */
export type Write = (chunk: Uint8Array) => Promise<void>;

/** About how much of an export goes into one call of `Write`. Node reads a pipe 64 KB at a time, and a longer chunk would be copied together again. */
export const CHUNK_BYTES = 60 * 1024;

/** The time limit of work that is in progress. */
export interface Deadline {
  /** Fires when the time is up or the caller has gone. */
  stop: AbortSignal;
  /** Starts the time limit again. */
  renew(): void;
}
