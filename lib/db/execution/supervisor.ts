import { setTimeout as sleep } from "node:timers/promises";
import { aborted, type Failure } from "@/lib/shared/failure";
import type { Deadline, Run, RunOptions } from "../dialect/runner";
import type { Sql } from "../sql/fragments";
import { stale, timedOut } from "./errors";

/** How long after the limit the server has to report the timeout itself. After that, Rowseek gives up on it. */
export const GRACE_MS = 1000;
const CANCEL_RETRY_MS = 200;

/** A connection to a server, for one piece of work. */
export interface Session<Client> {
  /**
   * The version that the options' table has now. A session that is still being set up may give a promise. Its work
   * then starts at once, but is stopped, and gives no result, if the setup fails or the version is not the one expected.
   */
  version: string | null | Promise<string | null>;
  /** `checked` resolves once the version has proved right. */
  run<Row>(statement: Sql, checked: Promise<void>): Promise<Row[]>;
  /** Stops the session's statement, from another connection. */
  cancel(): Promise<unknown>;
  client: Client;
}

/** Sets a session up, does the work in it, and ends it. `besideSlow` is set if this and other slow work are running. */
export type OpenSession<Client> = (
  besideSlow: boolean,
  work: (session: Session<Client>) => Promise<void>,
) => Promise<void>;

type SessionWork<T, Client> = (run: Run, deadline: Deadline, client: Client) => Promise<T>;

/** Stops statements in a database server when their time is up or their caller has gone. */
export class Supervisor {
  private readonly running = new Map<AbortController, Promise<unknown>>();

  /** The queued work whose statements may still be running. */
  private readonly slow = new Set<AbortController>();

  constructor(private readonly toFailure: (error: unknown, timeoutMs: number) => Failure) {}

  async stopAll(): Promise<void> {
    for (const stop of this.running.keys()) stop.abort(aborted());
    await Promise.all(this.running.values());
  }

  /**
   * Runs work in a session. It resolves as soon as the work does, and rejects as soon as it is stopped, without
   * waiting for the session to end.
   */
  run<T, Client>(
    open: OpenSession<Client>,
    options: RunOptions,
    work: SessionWork<T, Client>,
  ): Promise<T> {
    const { timeoutMs, signal } = options;
    if (signal?.aborted) return Promise.reject(aborted());
    return new Promise((resolve, reject) => {
      const stop = new AbortController();
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      const onAbort = (): void => stop.abort(aborted());
      signal?.addEventListener("abort", onAbort);
      const timer = setTimeout(() => stop.abort(timedOut(timeoutMs)), timeoutMs + GRACE_MS);
      const deadline = { stop: stop.signal, renew: () => void timer.refresh() };
      const besideSlow = !!options.queue && this.slow.size > 0;
      if (options.queue) this.slow.add(stop);
      const ended = open(besideSlow, async (session) => {
        const checked = checkVersion(session, options);
        if (session.version instanceof Promise)
          checked.catch((error: unknown) => stop.abort(this.toFailure(error, timeoutMs)));
        else await checked;
        stop.signal.throwIfAborted();
        const run: Run = (statement) =>
          stop.signal.aborted
            ? Promise.reject(stop.signal.reason)
            : session.run(statement, checked);
        const result = await this.cancelling(session, stop.signal, () =>
          work(run, deadline, session.client),
        ).finally(() => checked);
        // The caller's next statement may start before this session ends.
        this.slow.delete(stop);
        resolve(result);
      })
        .catch((error: unknown) => reject(this.toFailure(error, timeoutMs)))
        .finally(() => {
          clearTimeout(timer);
          signal?.removeEventListener("abort", onAbort);
          this.running.delete(stop);
          this.slow.delete(stop);
        });
      this.running.set(stop, ended);
    });
  }

  /** Does the work, and cancels its statement in the database if `stop` fires meanwhile. */
  private async cancelling<T>(
    session: Session<unknown>,
    stop: AbortSignal,
    work: () => Promise<T>,
  ): Promise<T> {
    let finished = false;
    let cancelling: Promise<void> | undefined;
    const cancel = async (): Promise<void> => {
      // A cancel that arrives before its statement is ignored, so it is repeated.
      while (!finished) {
        await session.cancel().catch(() => {});
        if (!finished) await sleep(CANCEL_RETRY_MS);
      }
    };
    stop.addEventListener("abort", () => (cancelling = finished ? undefined : cancel()));
    try {
      return await work();
    } finally {
      finished = true;
      // Keep the connection until no cancel is in flight: it could hit the next user's statement.
      await cancelling;
    }
  }
}

async function checkVersion({ version }: Session<unknown>, { table }: RunOptions): Promise<void> {
  const found = await version;
  if (table && found !== table.version) throw stale();
}
