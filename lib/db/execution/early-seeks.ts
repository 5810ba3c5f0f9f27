/**
 * Lets the database read a page while its request is still being parsed and planned. The pages of a walk have one
 * statement, and differ only in the cursor's values that are bound to it. So the last page's statement is started at
 * once, with the new cursor's values. The request is then planned as usual, and takes those rows only if it arrives at
 * the very same statement. A wrong guess costs one seek, and changes no answer.
 */
import { LRUCache } from "lru-cache";
import { peekAtCursor } from "@/lib/paging/cursor";
import { extend } from "@/lib/shared/extend";
import type { WalkStep } from "@/lib/shared/walk-step";
import type { Compiler } from "../dialect/compiler";
import type { Runner, RunOptions } from "../dialect/runner";
import { sql, type Sql } from "../sql/fragments";

/** Where a request stands in its walk. */
interface Position {
  /** The walk, and all else in its cursors that a statement's text depends on. */
  key: string;
  /** The cursors' values, as they are bound. A NULL is not, and is undefined here. */
  values: unknown[];
}

interface SeekCall {
  statement: Sql;
  options: RunOptions;
}

interface LastSeek extends SeekCall {
  /** The values of the position that it was made from. */
  from: unknown[];
  /** Set if it was guessed wrongly. Then the next guess is only checked, and not run. */
  wasMissed: boolean;
  /** Set once a request has guessed from it. So a request that then runs no seek ends the guessing. */
  isTaken: boolean;
}

interface PendingPage {
  position: Position;
  /** The options of its seek, once its plan has shown that it is one. */
  expected?: RunOptions;
  guess?: SeekCall;
  /** The guess's rows, if it was run. */
  rows?: Promise<unknown[]>;
}

const WALKS_KEPT = 200;
const CHARACTERS_KEPT = 4_000_000;

export class EarlySeeks {
  /** By their signals, the requests that have yet to run a page's statement. */
  private readonly requests = new WeakMap<AbortSignal, PendingPage>();

  /** By a position's key, the last seek from such a position. */
  private readonly lastSeeks = new LRUCache<string, LastSeek>({
    max: WALKS_KEPT,
    maxSize: CHARACTERS_KEPT,
    sizeCalculation: ({ statement }, key) => key.length + statement.sql.length,
  });

  constructor(
    private readonly runner: Runner,
    private readonly compiler: Pick<Compiler, "boundValue">,
  ) {}

  /** Starts the seek that this request is likely to need. If it returns a promise, planning should wait for that. */
  startAsBefore(step: WalkStep, signal: AbortSignal): Promise<void> | undefined {
    const position = this.positionOf(step);
    if (!position) return;
    const request: PendingPage = { position };
    const last = this.lastSeeks.peek(position.key);
    const started = last && !last.isTaken ? this.guessFrom(last, request, signal) : undefined;
    this.requests.set(signal, request);
    return started;
  }

  /** Says that this request's next statement with these options is one seek. Nothing slower is ever started on a guess. */
  expect(options: RunOptions): void {
    const request = options.signal && this.requests.get(options.signal);
    if (request) request.expected = options;
  }

  /** Runs a statement, unless it is running already. */
  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    const request = options.signal && this.requests.get(options.signal);
    if (!request?.expected || !areAlike(request.expected, options))
      return this.runner.run(statement, options);
    this.requests.delete(options.signal!);
    const { position, guess, rows } = request;
    const wasMissed = !!guess && !isSameSeek(guess, { statement, options });
    this.lastSeeks.set(position.key, {
      statement,
      options: extend(options, { signal: undefined }),
      from: position.values,
      wasMissed,
      isTaken: false,
    });
    return rows && !wasMissed ? (rows as Promise<Row[]>) : this.runner.run(statement, options);
  }

  private guessFrom(
    last: LastSeek,
    request: PendingPage,
    signal: AbortSignal,
  ): Promise<void> | undefined {
    last.isTaken = true;
    const values = last.statement.values.map(
      (value) => request.position.values[last.from.indexOf(value)] ?? value,
    );
    const statement = sql(last.statement.strings, ...values);
    const options = { ...last.options, signal };
    request.guess = { statement, options };
    if (last.wasMissed) return;
    // A server's driver sends nothing while this process is busy. So planning waits until the statement has gone.
    return new Promise((onSent) => {
      request.rows = this.runner.run(statement, extend(options, { onSent }));
      // A failure matters only to a request that takes the rows.
      void request.rows.catch(() => {}).then(() => onSent());
    });
  }

  /** Returns null if a cursor is damaged, or holds a value that was shortened or is not bound. */
  private positionOf({ walk, cursors }: WalkStep): Position | null {
    const position: Position = { key: walk, values: [] };
    for (const token of cursors) {
      const { at, side, back, offset } = peekAtCursor(token) ?? {};
      if (!Array.isArray(at) || offset !== undefined) return null;
      position.key += ` ${side === "after"} ${!back} `;
      for (const value of at) {
        const bound = typeof value === "string" ? this.compiler.boundValue?.(value) : undefined;
        if (bound === undefined && value !== null) return null;
        // A value never takes the place of one of another type, for which the statement might be no seek.
        position.key += `${typeof bound} `;
        position.values.push(bound);
      }
    }
    return position;
  }
}

function isSameSeek(one: SeekCall, other: SeekCall): boolean {
  const { strings, values } = other.statement;
  return (
    one.statement.strings.length === strings.length &&
    one.statement.strings.every((text, i) => text === strings[i]) &&
    one.statement.values.every((value, i) => Object.is(value, values[i])) &&
    areAlike(one.options, other.options)
  );
}

/** An option that is false is the same as one that is left out. */
function areAlike(one: RunOptions, other: RunOptions): boolean {
  const names = [...Object.keys(one), ...Object.keys(other)] as (keyof RunOptions)[];
  return names.every((name) => (one[name] ?? false) === (other[name] ?? false));
}
