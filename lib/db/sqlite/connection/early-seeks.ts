/**
 * Lets a query process read a page while the server is still parsing and planning its request. The pages of a walk
 * have one statement, and differ only in the cursor's values that are bound to it. So the last page's statement is
 * started at once, with the new cursor's values. The request is then planned as usual, and takes those rows only if it
 * arrives at the very same statement. A wrong guess costs one seek, and changes no answer.
 */
import { LRUCache } from "lru-cache";
import type { RunOptions } from "@/lib/db/dialect/runner";
import { areAlike, WALKS_KEPT } from "@/lib/db/execution/guesses";
import { peekAtCursor } from "@/lib/paging/cursor";
import { extend } from "@/lib/shared/extend";
import type { WalkStep } from "@/lib/shared/walk-step";
import { isValue, valueSql } from "../compile/stored-values";

export interface Statement {
  sql: string;
  values: unknown[];
}

type Ask = (statement: Statement, options: RunOptions) => Promise<unknown[]>;

/** Where a request stands in its walk. */
interface Position {
  /** The walk, and all else in its cursors that a statement's text depends on. */
  key: string;
  /** The cursors' values, as they are bound. */
  values: unknown[];
}

interface SeekCall {
  statement: Statement;
  options: RunOptions;
}

interface PendingPage {
  position: Position;
  /** Set once its plan has shown that its next statement is one seek. */
  isSeek: boolean;
  guess: (SeekCall & { rows: Promise<unknown[]> }) | undefined;
}

const CHARACTERS_KEPT = 4_000_000;

export class EarlySeeks {
  /** By their signals, the requests that have yet to run a page's statement. */
  private readonly requests = new WeakMap<AbortSignal, PendingPage>();

  /** By a position's key, the last seek from such a position, and that position's values. */
  private readonly lastSeeks = new LRUCache<string, SeekCall & { from: unknown[] }>({
    max: WALKS_KEPT,
    maxSize: CHARACTERS_KEPT,
    sizeCalculation: ({ statement }) => statement.sql.length,
  });

  constructor(private readonly ask: Ask) {}

  /** Starts the seek that this request is likely to need. A request that then runs no seek ends the guessing. */
  startAsBefore(step: WalkStep, signal: AbortSignal): void {
    const position = positionOf(step);
    if (!position) return;
    const request: PendingPage = { position, isSeek: false, guess: undefined };
    this.requests.set(signal, request);
    const last = this.lastSeeks.get(position.key);
    if (!last) return;
    this.lastSeeks.delete(position.key);
    const values = last.statement.values.map(
      (value) => position.values[last.from.indexOf(value)] ?? value,
    );
    const statement = { sql: last.statement.sql, values };
    const options = extend(last.options, { signal });
    request.guess = { statement, options, rows: this.ask(statement, options) };
    // A failure matters only to a request that takes the rows.
    request.guess.rows.catch(() => {});
  }

  /** Says that the next statement of this request is one seek. Nothing slower is ever started on a guess. */
  expect(signal: AbortSignal | undefined): void {
    const request = signal && this.requests.get(signal);
    if (request) request.isSeek = true;
  }

  /** Runs a statement, unless it is running already. */
  run({ sql, values }: Statement, options: RunOptions): Promise<unknown[]> {
    const seek = { statement: { sql, values }, options };
    const request = options.signal && this.requests.get(options.signal);
    if (!request?.isSeek || options.queue) return this.ask(seek.statement, options);
    this.requests.delete(options.signal!);
    const { position, guess } = request;
    this.lastSeeks.set(position.key, {
      statement: seek.statement,
      options: extend(options, { signal: undefined }),
      from: position.values,
    });
    return guess && isSameSeek(guess, seek) ? guess.rows : this.ask(seek.statement, options);
  }
}

/** Returns null if a cursor is damaged, or holds a value that is not bound: a blob, or one that was shortened. */
function positionOf({ walk, cursors }: WalkStep): Position | null {
  const position: Position = { key: walk, values: [] };
  for (const token of cursors) {
    const { at, side, back, offset } = peekAtCursor(token) ?? {};
    if (!Array.isArray(at) || offset !== undefined) return null;
    position.key += ` ${side === "after"} ${!back} `;
    for (const value of at) {
      const bound = typeof value === "string" && isValue(value) ? valueSql(value).values : [];
      if (value !== null && bound.length === 0) return null;
      position.key += value === null ? "0" : "1";
      position.values.push(...bound);
    }
  }
  return position;
}

function isSameSeek(one: SeekCall, other: SeekCall): boolean {
  const { sql, values } = other.statement;
  return (
    one.statement.sql === sql &&
    one.statement.values.length === values.length &&
    one.statement.values.every((value, i) => Object.is(value, values[i])) &&
    areAlike(one.options, other.options)
  );
}
