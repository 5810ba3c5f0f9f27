/** Keeps track of a list's horizon: the place that no row can still commit before. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Writers } from "@/lib/db/dialect/features";
import { isSamePlace, START, type Place } from "@/lib/paging/place";

/** Finds the place after a list's newest row, and only then lists the transactions that are writing to its table. */
export type Observe = () => Promise<Writers & { newest: Place }>;

/** Hears that the horizon has moved, or of the error that ended the poll. */
export type Listener = (error?: unknown) => void;

const POLL_MS = 250;
/** A poll that is slow, for want of an index, rests this many times as long as it took. */
const REST_FACTOR = 4;
/** On a busy table some transaction is always open. A watch that has been idle gives them these pauses to end in. */
const SETTLING_MS = [10, 40, 150];
const IDLE_MS = 1000;

export class Watch {
  horizon = START;
  /** Whether there are rows beyond the horizon. */
  isHolding = false;
  /** Places that have been seen, oldest first, each with the transactions that must end before it is the horizon. */
  private unsettled: { place: Place; writers: string[] }[] = [];
  private generation: string | undefined;
  private lookedAt = -Infinity;
  private lastLook: Promise<unknown> = Promise.resolve();
  private nextLook: Promise<void> | undefined;
  private readonly listeners = new Set<Listener>();
  private isPolling = false;

  /** Brings the horizon up to date. Callers share a look that has not begun yet, so each sees what committed before it came. */
  look(observe: Observe): Promise<void> {
    this.nextLook ??= this.lastLook.then(async () => {
      this.nextLook = undefined;
      const wasIdle = performance.now() - this.lookedAt > IDLE_MS;
      this.note(await observe());
      for (const pause of wasIdle ? SETTLING_MS : []) {
        if (!this.isHolding) break;
        await sleep(pause);
        this.note(await observe());
      }
    });
    this.lastLook = this.nextLook.catch(() => {});
    return this.nextLook;
  }

  /** Polls for as long as anybody listens. It returns the function that ends this listening. */
  listen(observe: Observe, listener: Listener): () => void {
    this.listeners.add(listener);
    if (!this.isPolling) void this.poll(observe);
    return () => this.listeners.delete(listener);
  }

  private async poll(observe: Observe): Promise<void> {
    this.isPolling = true;
    await sleep(POLL_MS);
    while (this.listeners.size > 0) {
      const began = performance.now();
      await this.look(observe).catch((error: unknown) => this.tell(error));
      await sleep(Math.max(POLL_MS, REST_FACTOR * (performance.now() - began)));
    }
    this.isPolling = false;
  }

  private note({ newest, open, generation }: Awaited<ReturnType<Observe>>): void {
    const isCurrent = generation === this.generation;
    const seen = [...(isCurrent ? this.unsettled : []), { place: newest, writers: open }]
      .map(({ place, writers }) => ({
        place,
        writers: writers.filter((writer) => open.includes(writer)),
      }))
      // A later place waits for all that an earlier one does. If it waits for no more, the earlier is of no use.
      .filter(({ writers }, i, all) => writers.length !== all[i + 1]?.writers.length);
    const horizon =
      seen[0]!.writers.length === 0 ? seen.shift()!.place : isCurrent ? this.horizon : START;
    this.unsettled = seen;
    this.generation = generation;
    this.lookedAt = performance.now();
    this.isHolding = !isSamePlace(horizon, newest);
    if (isSamePlace(horizon, this.horizon)) return;
    this.horizon = horizon;
    this.tell();
  }

  private tell(error?: unknown): void {
    for (const listener of [...this.listeners]) listener(error);
  }
}
