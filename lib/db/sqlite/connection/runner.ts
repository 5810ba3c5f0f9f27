import type {
  Deadline,
  ExportOptions,
  Run,
  Runner,
  RunOptions,
  Write,
} from "@/lib/db/dialect/runner";
import { busy, stale, timedOut } from "@/lib/db/execution/errors";
import { TRIAL_MS } from "@/lib/db/execution/queues";
import { sql, type Sql } from "@/lib/db/sql/fragments";
import { aborted } from "@/lib/shared/failure";
import { toFailure } from "./errors";
import type { Answer, Job } from "./messages";
import { ProcessPool } from "./process-pool";
import type { QueryProcess } from "./query-process";

/**
 * The least time that a statement waits for a process. Starting one takes a moment, which a very short limit must not
 * count.
 */
const MIN_WAIT_MS = 5000;
const LOCK_WAIT_MS = 5000;

/** Runs statements in query processes, and stops one by ending its process. */
export class SqliteRunner implements Runner {
  private readonly pool: ProcessPool;

  constructor(file: string) {
    this.pool = new ProcessPool(file);
  }

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    return this.supervise(options, async (process) => {
      const answer = process.ask(jobOf(statement, options));
      options.onSent?.();
      return rowsOf(await answer);
    });
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervise(options, async (process, { stop }) => {
      const run: Run = async (statement) => {
        stop.throwIfAborted();
        return rowsOf(await process.ask({ ...jobOf(statement, options), needsSnapshot: true }));
      };
      try {
        await run(sql`BEGIN`);
        const result = await work(run);
        await run(sql`COMMIT`);
        return result;
      } catch (error) {
        // Its transaction may still be open.
        process.kill();
        throw error;
      }
    });
  }

  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void> {
    return this.supervise(options, async (process, { stop, renew }) => {
      try {
        const job = { ...jobOf(statement, options), needsSnapshot: true, output };
        const answer = await process.download(job, async (chunk) => {
          await write(chunk);
          stop.throwIfAborted();
          renew();
        });
        rowsOf(answer);
      } catch (error) {
        // Its statement may still be running, or its pipe may hold lines.
        process.kill();
        throw error;
      }
    });
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** Runs work in a query process under the time limit. It rejects as soon as the time is up or the caller has gone. */
  private supervise<T>(
    options: RunOptions,
    work: (process: QueryProcess, deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    const { timeoutMs, fullTimeoutMs = timeoutMs, signal, queue } = options;
    if (signal?.aborted) return Promise.reject(aborted());
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const outcome = this.pool.withProcess(
      { maybeSlow: queue !== undefined, isBrief: timeoutMs <= TRIAL_MS, stop: stop.signal },
      (process) => {
        clearTimeout(timer);
        timer = setTimeout(() => stop.abort(timedOut(timeoutMs)), timeoutMs);
        return work(process, { stop: stop.signal, renew: () => void timer!.refresh() });
      },
    );
    // If a process was idle, it has the statement by now, and there is no wait to limit.
    timer ??= setTimeout(() => stop.abort(busy()), Math.max(fullTimeoutMs, MIN_WAIT_MS));
    const onAbort = (): void => stop.abort(aborted());
    signal?.addEventListener("abort", onAbort);
    return new Promise<T>((resolve, reject) => {
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      outcome.then(resolve, reject);
    }).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
    });
  }
}

function jobOf({ sql, values }: Sql, options: RunOptions): Job {
  const { table, timeoutMs, fullTimeoutMs = timeoutMs } = options;
  // The wait for a lock ends before the time limit does, so that the error names the lock and not a timeout.
  const lockWaitMs = Math.min(LOCK_WAIT_MS, 0.7 * fullTimeoutMs);
  return { sql, values, version: table?.version, lockWaitMs };
}

function rowsOf<Row>(answer: Answer): Row[] {
  if ("rows" in answer) return answer.rows as Row[];
  throw "stale" in answer ? stale() : toFailure(answer.error);
}
