import { aborted } from "../../failure";
import type { Copy, Run, Runner, RunOptions, Watch, Write } from "../runner";
import { sql, type Sql } from "../sql";
import { busy, stale, timedOut } from "../stops";
import { toFailure } from "./errors";
import type { Answer } from "./messages";
import { ProcessPool } from "./process-pool";
import type { QueryProcess } from "./query-process";

/** Starting a process takes a moment, which a statement with a very short limit is not charged for. */
const LEAST_WAIT_MS = 5000;

/** Runs statements in query processes, and stops one by ending its process. */
export class SqliteRunner implements Runner {
  private readonly pool: ProcessPool;

  constructor(file: string) {
    this.pool = new ProcessPool(file);
  }

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    return this.supervise(options, (run) => run<Row>(statement));
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervise(options, async (run, process) => {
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

  copy({ sql, values }: Sql, copy: Copy, options: RunOptions, write: Write): Promise<void> {
    return this.supervise(options, async (_run, process, { stop, renew }) => {
      try {
        let asked = process.ask({ sql, values, version: options.table?.version, copy });
        for (;;) {
          const [chunk] = rowsOf<Uint8Array>(await asked);
          if (!chunk) return;
          // The next chunk is made while this one is sent.
          asked = process.ask("more");
          await write(chunk);
          stop.throwIfAborted();
          renew();
        }
      } catch (error) {
        // Its statement may still be open.
        process.kill();
        throw error;
      }
    });
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** Settles as soon as the work does, or is stopped. */
  private supervise<T>(
    options: RunOptions,
    work: (run: Run, process: QueryProcess, watch: Watch) => Promise<T>,
  ): Promise<T> {
    const { timeoutMs, signal, table, lane } = options;
    if (signal?.aborted) return Promise.reject(aborted());
    const stop = new AbortController();
    const onAbort = (): void => stop.abort(aborted());
    signal?.addEventListener("abort", onAbort);
    let timer = setTimeout(() => stop.abort(busy()), Math.max(timeoutMs, LEAST_WAIT_MS));

    const outcome = this.pool.lend(
      { maybeSlow: lane !== undefined, stop: stop.signal },
      (process) => {
        clearTimeout(timer);
        timer = setTimeout(() => stop.abort(timedOut(timeoutMs)), timeoutMs);
        const run: Run = async ({ sql, values }) => {
          stop.signal.throwIfAborted();
          return rowsOf(await process.ask({ sql, values, version: table?.version }));
        };
        return work(run, process, { stop: stop.signal, renew: () => void timer.refresh() });
      },
    );
    return new Promise<T>((resolve, reject) => {
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      outcome.then(resolve, reject);
    }).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
    });
  }
}

function rowsOf<Row>(answer: Answer): Row[] {
  if ("rows" in answer) return answer.rows as Row[];
  throw "stale" in answer ? stale() : toFailure(answer.error);
}
