/** Slow work waits in queues, so that it can never use all the connections or all the processors. */
import PQueue from "p-queue";
import { aborted, Failure, isFailure } from "@/lib/shared/failure";
import type { StatementLimits, WorkQueue } from "../dialect/runner";

const CONCURRENCY = 2;
const EXPORT_CONCURRENCY = 4;
const MAX_WAITING = 32;
const MAX_WAITING_FOR_TRIAL = 256;
export const TRIAL_MS = 300;

/** The most statements that run at once from all the queues: totals, scans, the scans' trials, and exports. */
export const SLOW_STATEMENTS = 3 * CONCURRENCY + EXPORT_CONCURRENCY;

export interface WorkQueues {
  /** For work that reads everything because it was asked to: counts, landmarks and facets. */
  totals: WorkQueue;
  /** For work that no index bounds. It may be quick, so it never waits behind a total. */
  scans: WorkQueue;
  /** For downloads, which last as long as their clients make them. */
  exports: WorkQueue;
}

export function createQueues(): WorkQueues {
  return {
    totals: new BoundedQueue(MAX_WAITING),
    scans: withTrial(new BoundedQueue(MAX_WAITING), new BoundedQueue(MAX_WAITING_FOR_TRIAL)),
    exports: new BoundedQueue(MAX_WAITING, EXPORT_CONCURRENCY),
  };
}

/** Returns queues that refuse all work, for this reason. */
export function closedQueues(reason: string): WorkQueues {
  const queue: WorkQueue = {
    isFull: true,
    admit: () => Promise.reject(new Failure("forbidden", reason)),
  };
  return { totals: queue, scans: queue, exports: queue };
}

/**
 * Refuses work when too much is waiting already, and work that has waited as long as it may run while nothing ahead of
 * it succeeded.
 */
class BoundedQueue implements WorkQueue {
  private readonly tasks: PQueue;
  private readonly waits = new Set<NodeJS.Timeout>();

  constructor(
    private readonly maxWaiting: number,
    concurrency = CONCURRENCY,
  ) {
    this.tasks = new PQueue({ concurrency });
  }

  get isFull(): boolean {
    return this.tasks.pending === this.tasks.concurrency;
  }

  async admit<T>(
    { timeoutMs, signal }: StatementLimits,
    work: (timeoutMs: number) => Promise<T>,
  ): Promise<T> {
    if (signal?.aborted) throw aborted();
    if (this.tasks.size >= this.maxWaiting) throw overloaded();
    // Only the wait is cancelled here. Work that has begun keeps its place until the runner has stopped it.
    const wait = new AbortController();
    const leave = (): void => wait.abort(aborted());
    const timer = setTimeout(() => wait.abort(overloaded()), timeoutMs);
    const endWait = (): void => {
      clearTimeout(timer);
      this.waits.delete(timer);
      signal?.removeEventListener("abort", leave);
    };
    signal?.addEventListener("abort", leave);
    this.waits.add(timer);
    // p-queue holds on to a hundred finished tasks, and would keep their results alive if it were given them.
    const results: T[] = [];
    const task = async (): Promise<void> => {
      endWait();
      results.push(await work(timeoutMs));
      for (const other of this.waits) other.refresh();
    };
    await this.tasks.add(task, { signal: wait.signal }).finally(endWait);
    return results.pop() as T;
  }
}

/** While `queue` is full, a statement first gets a short run in `trial`. Only one that proves slow has to wait. */
function withTrial(queue: BoundedQueue, trial: BoundedQueue): WorkQueue {
  return {
    get isFull() {
      return queue.isFull;
    },
    async admit<T>(limits: StatementLimits, work: (timeoutMs: number) => Promise<T>) {
      const tryBriefly = async (): Promise<{ result: T } | null> => {
        try {
          // A place may have come free while this waited for its trial.
          return queue.isFull ? { result: await work(TRIAL_MS) } : null;
        } catch (error) {
          if (isFailure(error, "timeout")) return null;
          throw error;
        }
      };
      const quick =
        queue.isFull && limits.timeoutMs > TRIAL_MS && (await trial.admit(limits, tryBriefly));
      return quick ? quick.result : queue.admit(limits, work);
    },
  };
}

function overloaded(): Failure {
  // A flood of requests must not become a flood of errors. The request log has each of them.
  return new Failure("unavailable", "Too much slow work is waiting already. Try again shortly.", {
    logged: null,
  });
}
