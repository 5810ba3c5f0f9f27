/** The lists that are being followed, and the requests that wait for their new rows. */
import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import { aborted, Failure } from "@/lib/shared/failure";
import { Watch, type Observe } from "./watch";

const WATCHES_KEPT = 2000;
/** One new row wakes all of a list's waiters. Only this many read at once, so that they do not take every connection. */
const WAKING_AT_ONCE = 4;

export class Watches {
  private readonly known = new LRUCache<string, Watch>({ max: WATCHES_KEPT });
  private readonly waking = new PQueue({ concurrency: WAKING_AT_ONCE });
  /** For each request that is asleep, the function that ends its wait. */
  private readonly sleepers = new Set<() => void>();
  private isClosed = false;
  /** The requests that are asleep, or awake and may sleep again. */
  waiters = 0;

  of(identity: string): Watch {
    const watch = this.known.get(identity) ?? new Watch();
    this.known.set(identity, watch);
    return watch;
  }

  /** Counts a request among the waiters while `work` runs, unless there are too many. */
  async admit(max: number, work: () => Promise<void>): Promise<void> {
    if (this.waiters >= max)
      throw new Failure(
        "unavailable",
        `${max} requests are waiting for new rows already. Try again shortly, or leave out wait.`,
        { logged: null },
      );
    this.waiters++;
    await work().finally(() => this.waiters--);
  }

  /** Resolves to true once the horizon moves, or to false at `deadline` or shutdown. It holds nothing meanwhile. */
  sleep(
    watch: Watch,
    observe: Observe,
    deadline: number,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    if (signal?.aborted) return Promise.reject(aborted());
    return new Promise((resolve, reject) => {
      const end = (moved: boolean, error?: unknown): void => {
        stopListening();
        clearTimeout(timer);
        this.sleepers.delete(giveUp);
        signal?.removeEventListener("abort", leave);
        if (error) reject(error);
        else resolve(moved);
      };
      const giveUp = (): void => end(false);
      const leave = (): void => end(false, aborted());
      const stopListening = watch.listen(observe, (error) => end(true, error));
      const timer = setTimeout(giveUp, this.isClosed ? 0 : deadline - performance.now());
      this.sleepers.add(giveUp);
      signal?.addEventListener("abort", leave);
    });
  }

  /** Runs the read of a request that has been woken. */
  inTurn(read: () => Promise<void>): Promise<void> {
    return this.waking.add(read);
  }

  /** Makes every waiter answer now with what it has, and any that come later. */
  close(): void {
    this.isClosed = true;
    for (const giveUp of [...this.sleepers]) giveUp();
  }
}
