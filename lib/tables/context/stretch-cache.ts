import { LRUCache } from "lru-cache";
import { SharedWork } from "./shared-work";
import type { Stretch } from "./stretch";

const MAX_STRETCHES = 500;
const IDLE_MS = 600_000;

/** Keeps the stretches that were read ahead, up to a number of bytes. The one unused for longest goes first. */
export class StretchCache {
  /** The sorts that are running. */
  readonly sorts = new SharedWork<Stretch>();
  /** Each stretch, with the key of its list. */
  private readonly kept = new LRUCache<Stretch, string>({
    max: MAX_STRETCHES,
    // `keep` applies the real limit, since in the library each call has settings of its own.
    maxSize: Number.MAX_SAFE_INTEGER,
    sizeCalculation: (_, stretch) => stretch.bytes,
    ttl: IDLE_MS,
    ttlAutopurge: true,
    updateAgeOnGet: true,
  });

  get bytes(): number {
    return this.kept.calculatedSize;
  }

  /** Returns a list's stretches that were read after `since`, newest first. */
  recall(list: string, since: number): Stretch[] {
    return [...this.kept.entries()]
      .flatMap(([stretch, key]) => (key === list && stretch.time.readAt > since ? stretch : []))
      .sort((a, b) => b.time.readAt - a.time.readAt);
  }

  markUsed(stretch: Stretch): void {
    this.kept.get(stretch);
  }

  /** Adds a stretch, and drops its list's that were not read after `since`: the caller has asked for newer rows. */
  keep(list: string, stretch: Stretch, since: number, maxBytes: number): void {
    for (const other of this.recall(list, -Infinity))
      if (other.time.readAt <= since) this.kept.delete(other);
    this.kept.set(stretch, list);
    while (this.bytes > maxBytes) this.kept.pop();
  }
}
