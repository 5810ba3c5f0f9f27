import { LRUCache } from "lru-cache";
import { SharedWork } from "./shared-work";

export interface RowCount {
  count: number;
  /** When the count began: it is of the rows as they stood then, or a little later. */
  countedAt: Date;
}

const REMEMBERED = 1000;
const KEY_CHARACTERS = 1_000_000;

/** Lets requests share a count: one that is running, or a finished one that is recent enough for them. */
export class SharedCounts {
  private readonly running = new SharedWork<RowCount>();
  private readonly finished = new LRUCache<string, RowCount>({
    max: REMEMBERED,
    maxSize: KEY_CHARACTERS,
    sizeCalculation: (_, key) => key.length,
  });

  recall(key: string, maxAgeSeconds: number): RowCount | undefined {
    const tally = this.finished.get(key);
    return tally && Date.now() - tally.countedAt.getTime() < maxAgeSeconds * 1000
      ? tally
      : undefined;
  }

  remember(key: string, tally: RowCount): void {
    this.finished.set(key, tally);
  }

  /**
   * Waits for the count under this key, and starts it if it is not running. It is cancelled when the last waiter
   * leaves.
   */
  join(
    key: string,
    signal: AbortSignal | undefined,
    count: (stop: AbortSignal) => Promise<number>,
  ): Promise<RowCount> {
    return this.running.join(key, signal, async (stop) => {
      const countedAt = new Date();
      return { count: await count(stop), countedAt };
    });
  }
}
