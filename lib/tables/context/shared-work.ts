import { aborted } from "@/lib/shared/failure";

type Work<T> = (stop: AbortSignal) => Promise<T>;

interface Running<T> {
  result: Promise<T>;
  began: number;
  stop: AbortController;
  waiting: number;
}

/** Lets requests that want the same slow result wait for one statement. */
export class SharedWork<T> {
  private readonly running = new Map<string, Running<T>>();

  /**
   * Waits for the work under this key, and starts it unless it is running and began after `since`. It is cancelled when
   * the last waiter leaves.
   */
  join(key: string, signal: AbortSignal | undefined, work: Work<T>, since = 0): Promise<T> {
    if (signal?.aborted) return Promise.reject(aborted());
    const running = this.find(key, since) ?? this.launch(key, work);
    running.waiting++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(aborted());
        if (--running.waiting > 0) return;
        this.forget(key, running);
        running.stop.abort();
      };
      signal?.addEventListener("abort", leave);
      running.result
        .finally(() => signal?.removeEventListener("abort", leave))
        .then(resolve, reject);
    });
  }

  /** Starts work that nobody waits for yet. If it fails, whoever wants it later starts it again, and learns why. */
  start(key: string, work: Work<T>): void {
    if (!this.running.has(key)) this.launch(key, work).result.catch(() => {});
  }

  private find(key: string, since: number): Running<T> | undefined {
    const running = this.running.get(key);
    return running && running.began > since ? running : undefined;
  }

  private launch(key: string, work: Work<T>): Running<T> {
    const stop = new AbortController();
    const began = Date.now();
    const result = work(stop.signal).finally(() => this.forget(key, running));
    const running: Running<T> = { result, began, stop, waiting: 0 };
    this.running.set(key, running);
    return running;
  }

  private forget(key: string, running: Running<T>): void {
    if (this.running.get(key) === running) this.running.delete(key);
  }
}
