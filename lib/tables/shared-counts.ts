import { LRUCache } from "lru-cache";
import { aborted } from "../failure";

export interface Tally {
  count: number;
  /** When the count began: it is of the rows as they stood then, or a little later. */
  countedAt: Date;
}

interface Flight {
  result: Promise<Tally>;
  stop: AbortController;
  waiting: number;
}

const REMEMBERED = 1000;
const KEY_CHARACTERS = 1_000_000;

/** Lets callers share a count: one that is running, or one that is recent enough for them. */
export class SharedCounts {
  private readonly flights = new Map<string, Flight>();
  private readonly finished = new LRUCache<string, Tally>({
    max: REMEMBERED,
    maxSize: KEY_CHARACTERS,
    sizeCalculation: (_, key) => key.length,
  });

  recall(key: string, maxAgeSeconds: number): Tally | undefined {
    const tally = this.finished.get(key);
    return tally && Date.now() - tally.countedAt.getTime() < maxAgeSeconds * 1000
      ? tally
      : undefined;
  }

  remember(key: string, tally: Tally): void {
    this.finished.set(key, tally);
  }

  /** Starts the count unless it is running. It is stopped when the last caller waiting for it leaves. */
  join(
    key: string,
    signal: AbortSignal | undefined,
    count: (stop: AbortSignal) => Promise<number>,
  ): Promise<Tally> {
    if (signal?.aborted) return Promise.reject(aborted());
    const flight = this.flights.get(key) ?? this.launch(key, count);
    flight.waiting++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(aborted());
        if (--flight.waiting > 0) return;
        this.flights.delete(key);
        flight.stop.abort();
      };
      signal?.addEventListener("abort", leave);
      flight.result
        .finally(() => signal?.removeEventListener("abort", leave))
        .then(resolve, reject);
    });
  }

  private launch(key: string, count: (stop: AbortSignal) => Promise<number>): Flight {
    const stop = new AbortController();
    const countedAt = new Date();
    const result = count(stop.signal)
      .then((rows) => ({ count: rows, countedAt }))
      .finally(() => stop.signal.aborted || this.flights.delete(key));
    const flight = { result, stop, waiting: 0 };
    this.flights.set(key, flight);
    return flight;
  }
}
