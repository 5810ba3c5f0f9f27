/** Slow work takes turns, so that it can never use all the connections or all the processors. */
import { aborted, Failure, isFailure } from "../failure";
import type { Budget, Lane } from "./runner";

const WIDTH = 2;
const EXPORTS = 4;
const QUEUE = 32;
const TRIAL_QUEUE = 256;
const TRIAL_MS = 300;

/** The most statements that the lanes run at once. */
export const SLOW_STATEMENTS = 3 * WIDTH + EXPORTS;

export interface Lanes {
  /** For work that reads everything because it was asked to: counts, landmarks, facets. */
  totals: Lane;
  /** For work that no index bounds. It may be quick, and never waits behind a total. */
  scans: Lane;
  /** For downloads, which last as long as their clients make them. */
  exports: Lane;
}

export function createLanes(): Lanes {
  return {
    totals: new Queue(QUEUE),
    scans: withTrial(new Queue(QUEUE), new Queue(TRIAL_QUEUE)),
    exports: new Queue(QUEUE, EXPORTS),
  };
}

class Queue implements Lane {
  private running = 0;
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly length: number,
    private readonly width = WIDTH,
  ) {}

  get isFull(): boolean {
    return this.running === this.width;
  }

  async admit<T>(budget: Budget, work: (timeoutMs: number) => Promise<T>): Promise<T> {
    if (this.isFull) await this.wait(budget);
    else this.running++;
    try {
      return await work(budget.timeoutMs);
    } finally {
      // The place passes straight to the next in line.
      const [next] = this.waiting;
      if (next) next();
      else this.running--;
    }
  }

  private wait({ timeoutMs, signal }: Budget): Promise<void> {
    if (signal?.aborted) throw aborted();
    if (this.waiting.size >= this.length) throw overloaded();
    return new Promise((resolve, reject) => {
      const leave = (reason?: Failure): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", onAbort);
        this.waiting.delete(leave);
        if (reason) reject(reason);
        else resolve();
      };
      const onAbort = (): void => leave(aborted());
      const timer = setTimeout(() => leave(overloaded()), timeoutMs);
      signal?.addEventListener("abort", onAbort);
      this.waiting.add(leave);
    });
  }
}

/** While the lane is full, a statement first gets a short try beside it. Only a slow one joins the queue. */
function withTrial(lane: Queue, trial: Queue): Lane {
  return {
    async admit(budget, work) {
      if (lane.isFull && budget.timeoutMs > TRIAL_MS) {
        try {
          return await trial.admit(budget, () => work(TRIAL_MS));
        } catch (error) {
          if (!isFailure(error, "timeout")) throw error;
        }
      }
      return lane.admit(budget, work);
    },
  };
}

function overloaded(): Failure {
  return new Failure("unavailable", "Too much slow work is waiting already. Try again shortly.");
}

/** Lanes that take no work. */
export function closedLanes(reason: string): Lanes {
  const lane: Lane = { admit: () => Promise.reject(new Failure("forbidden", reason)) };
  return { totals: lane, scans: lane, exports: lane };
}
