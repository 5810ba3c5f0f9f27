import { setImmediate as nextTurn } from "node:timers/promises";
import { areAlike, type RunOptions } from "../dialect/runner";
import type { OpenSession, SessionWork, Supervisor } from "./supervisor";

/** A session that was opened before its work was known. */
interface EarlySession<Client> {
  options: RunOptions;
  /** Hands it its work, or with nothing, ends it. */
  give(work?: SessionWork<unknown, Client>): void;
  result: Promise<unknown>;
}

/**
 * Gives each piece of work a session on a database server. Opening one takes a round trip, which a page can start while
 * its statement is still being planned.
 */
export class Sessions<Client> {
  /** By the signal of the request that they are for. */
  private readonly early = new WeakMap<AbortSignal, EarlySession<Client>>();

  constructor(
    private readonly supervisor: Supervisor,
    private readonly openerFor: (options: RunOptions) => OpenSession<Client>,
  ) {}

  /** Runs work in the session that was opened early with these very options, or else in a new one. */
  run<T>(options: RunOptions, work: SessionWork<T, Client>): Promise<T> {
    const early = options.signal && this.early.get(options.signal);
    if (!early || !areAlike(early.options, options)) return this.runInNew(options, work);
    this.early.delete(options.signal!);
    early.give(work);
    return early.result as Promise<T>;
  }

  /**
   * Opens a session for the request's next `run`. If that has not come by the next turn of the event loop, the session
   * is given up. So no connection is held while a request waits for something else.
   */
  async openEarly(options: RunOptions): Promise<void> {
    const { signal } = options;
    if (!signal || this.early.has(signal)) return;
    let give!: EarlySession<Client>["give"];
    const work = new Promise<Parameters<typeof give>[0]>((resolve) => (give = resolve));
    const result = this.runInNew(options, async (...session) => (await work)?.(...session));
    // A failure matters only to work that takes the session.
    result.catch(() => {});
    const early = { options, give, result };
    this.early.set(signal, early);
    // The driver sends nothing until the caller lets it run.
    await nextTurn();
    setImmediate(() => {
      if (this.early.get(signal) === early) this.early.delete(signal);
      give();
    });
  }

  private runInNew<T>(options: RunOptions, work: SessionWork<T, Client>): Promise<T> {
    return this.supervisor.run(this.openerFor(options), options, work);
  }
}
