import { setTimeout as sleep } from "node:timers/promises";
import { aborted } from "../../failure";
import type { Run, RunOptions, Watch } from "../runner";
import type { Sql } from "../sql";
import { stale, timedOut } from "../stops";
import { toFailure } from "./errors";
import { cancelStatement, setupStatement, type Setup } from "./transaction";

/** How long past its limit the server gets to report a timeout itself, before it is taken for silent. */
export const GRACE_MS = 1000;
const CANCEL_RETRY_MS = 200;

/** Opens a transaction with the setup statement, does the work in it, and ends it. */
export type Transaction<Client = void> = (
  setup: Sql,
  work: (found: Setup, run: Run, client: Client) => Promise<void>,
) => Promise<void>;

/** Makes transactions read-only, and stops them in the database when their time is up or their caller has gone. */
export class Supervisor {
  private readonly running = new Map<AbortController, Promise<unknown>>();

  private slow = 0;

  constructor(private readonly runApart: (statement: Sql) => Promise<unknown>) {}

  async stopAll(): Promise<void> {
    for (const stop of this.running.keys()) stop.abort(aborted());
    await Promise.all(this.running.values());
  }

  /** Settles as soon as the work does, or is stopped. The transaction ends in its own time. */
  run<T, Client>(
    transaction: Transaction<Client>,
    options: RunOptions,
    work: (run: Run, watch: Watch, client: Client) => Promise<T>,
  ): Promise<T> {
    const { timeoutMs, signal } = options;
    if (signal?.aborted) return Promise.reject(aborted());
    return new Promise((resolve, reject) => {
      const stop = new AbortController();
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      const onAbort = (): void => stop.abort(aborted());
      signal?.addEventListener("abort", onAbort);
      const timer = setTimeout(() => stop.abort(timedOut(timeoutMs)), timeoutMs + GRACE_MS);
      const watch = { stop: stop.signal, renew: () => void timer.refresh() };
      // Slow work that has company runs in one process, or a few counts would take every core from the pages.
      const serial = !!options.lane && this.slow++ > 0;
      const ended = transaction(setupStatement(options, serial), async (setup, run, client) => {
        if (options.table && setup.version !== options.table.version) throw stale();
        stop.signal.throwIfAborted();
        resolve(await this.cancelling(setup, run, stop.signal, (own) => work(own, watch, client)));
      })
        .catch((error: unknown) => reject(toFailure(error, timeoutMs)))
        .finally(() => {
          clearTimeout(timer);
          signal?.removeEventListener("abort", onAbort);
          this.running.delete(stop);
          if (options.lane) this.slow--;
        });
      this.running.set(stop, ended);
    });
  }

  /** Does the work, and cancels its statement in the database if `stop` fires meanwhile. */
  private async cancelling<T>(
    setup: Setup,
    run: Run,
    stop: AbortSignal,
    work: (run: Run) => Promise<T>,
  ): Promise<T> {
    let finished = false;
    let cancelling: Promise<void> | undefined;
    const cancel = async (): Promise<void> => {
      // A cancel that arrives before its statement is ignored, so it is repeated.
      while (!finished) {
        await this.runApart(cancelStatement(setup)).catch(() => {});
        if (!finished) await sleep(CANCEL_RETRY_MS);
      }
    };
    stop.addEventListener("abort", () => (cancelling = finished ? undefined : cancel()));
    try {
      return await work((statement) =>
        stop.aborted ? Promise.reject(stop.reason) : run(statement),
      );
    } finally {
      finished = true;
      // Keep the connection until no cancel is in flight: it could hit the next user's statement.
      await cancelling;
    }
  }
}
