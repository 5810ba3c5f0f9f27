import { LRUCache } from "lru-cache";
import { setImmediate as nextTurn } from "node:timers/promises";
import { extend } from "@/lib/shared/extend";
import type { RunOptions } from "../dialect/runner";
import { areAlike, WALKS_KEPT } from "./guesses";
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
 * its statement is still being planned, or after a walk's first page, even before its request is parsed.
 */
export class Sessions<Client> {
  /** By the signal of the request that they are for. */
  private readonly early = new WeakMap<AbortSignal, EarlySession<Client>>();

  /** The walk that each request belongs to, until the request's first statement. */
  private readonly walks = new WeakMap<AbortSignal, string>();

  /** By walk, the options that its last page began with. They are only a guess at the next page's. */
  private readonly lastOptions = new LRUCache<string, RunOptions>({ max: WALKS_KEPT });

  constructor(
    private readonly supervisor: Supervisor,
    private readonly openerFor: (options: RunOptions) => OpenSession<Client>,
  ) {}

  /** Runs work in the session that was opened early with these very options, or else in a new one. */
  run<T>(options: RunOptions, work: SessionWork<T, Client>): Promise<T> {
    if (options.signal) this.walks.delete(options.signal);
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
    if (!signal) return;
    const walk = this.walks.get(signal);
    if (walk !== undefined) this.lastOptions.set(walk, extend(options, { signal: undefined }));
    if (!this.early.has(signal)) await this.open(options, signal);
  }

  /** Opens early the session that this walk's last page did. A page that then opens none ends the guessing. */
  async openAsBefore(walk: string, signal: AbortSignal): Promise<void> {
    this.walks.set(signal, walk);
    const last = this.lastOptions.get(walk);
    if (!last) return;
    this.lastOptions.delete(walk);
    await this.open(extend(last, { signal }), signal);
  }

  private runInNew<T>(options: RunOptions, work: SessionWork<T, Client>): Promise<T> {
    return this.supervisor.run(this.openerFor(options), options, work);
  }

  private async open(options: RunOptions, signal: AbortSignal): Promise<void> {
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
}
