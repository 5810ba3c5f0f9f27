/**
 * One stay in a list, from opening it at a place until the next jump. Its rows are indexed from that
 * place: 0 is the first row there, and earlier rows are negative. Row numbers are a separate matter.
 */
import { getSite } from "../site";
import type { Landmark, RowsPage } from "./shapes";
import { change, placeOf, valueOf } from "./view";

/** A page, and the index of its first row. */
export interface PlacedPage extends RowsPage {
  start: number;
}

/** A way into the list: the parameters of a place, and the index of the row there. */
export interface Entry {
  place: string;
  index: number;
}

export class Session {
  readonly opening: Entry;
  readonly opensAtEnd: boolean;
  /** The rows before index 0, as far as the URL can be believed. */
  readonly claimedBefore: number | undefined;
  /** Whether that was worked out just now, as opposed to pasted. */
  readonly claimIsSure: boolean;
  /** The stretch of indexes seen so far. */
  low = 0;
  high = 0;
  /** The index of the list's first row, and the one after its last, once they have been met. */
  top: number | undefined;
  bottom: number | undefined;
  /** A cursor for each page seen. It outlives the page, so that the page can be fetched again. */
  private readonly marks = new Map<number, string>();

  constructor(
    readonly id: number,
    search: string,
    sure = false,
  ) {
    const place = placeOf(search);
    const at = Number(valueOf(search, "at"));
    const fromTop = change(place, { skip: null }) === "";
    this.opening = { place, index: 0 };
    this.opensAtEnd = valueOf(place, "percent") === "100";
    this.claimedBefore = fromTop
      ? Number(valueOf(place, "skip")) || 0
      : Number.isSafeInteger(at) && at >= 1
        ? at - 1
        : undefined;
    this.claimIsSure = fromTop || sure;
  }

  note(page: PlacedPage): void {
    const end = page.start + page.rows.length;
    this.low = Math.min(this.low, page.start);
    this.high = Math.max(this.high, end);
    if (page.prev === null) this.top = page.start;
    if (page.next === null) this.bottom = end;
    else if (end >= (this.bottom ?? Infinity)) this.bottom = undefined;
    if (page.rows[0]) this.marks.set(page.start, page.rows[0].cursor);
  }

  /** The cheapest way to a row: the nearest known cursor at or before it, and a skip. */
  entryAt(index: number, before: number | undefined, landmarks: Landmark[]): Entry | null {
    const known: [number, string | null][] = [...this.marks];
    if (before !== undefined) {
      known.push(
        [-before, null],
        ...landmarks.map(({ row, cursor }): [number, string] => [row - 1 - before, cursor]),
      );
    }
    const nearest = known
      .filter(([at]) => at <= index)
      .reduce<(typeof known)[number] | null>(
        (best, mark) => (best && best[0] >= mark[0] ? best : mark),
        null,
      );
    if (!nearest) return null;
    // Where the server passes over fewer rows than this, the rest of the way is paged.
    const skip = Math.min(index - nearest[0], getSite().maxOffset);
    return {
      index: nearest[0] + skip,
      place: change("", { cursor: nearest[1], skip: skip || null }),
    };
  }
}
