/**
 * A scroll session lasts from opening a list at some place until the next jump. Its rows are indexed from that place: 0
 * is the first row there, and earlier rows are negative. An index is not a row number, which needs a count.
 */
import { getSite } from "@/lib/shared/site";
import type { Landmark, RowsPage } from "../api/types";
import { change, placeOf, valueOf } from "../url-state/query-string";

/** A page, and the index of its first row. */
export interface PlacedPage extends RowsPage {
  start: number;
}

/** A way to open the list: the parameters of a place, and the index of the row there. */
export interface Entry {
  place: string;
  index: number;
}

export class ScrollSession {
  readonly opening: Entry;
  readonly opensAtEnd: boolean;
  /** How many rows come before index 0, according to the URL. */
  readonly rowsBeforeInUrl: number | undefined;
  /** Whether that number is certain. In a pasted URL it may be out of date. */
  urlIsTrusted: boolean;
  /** Goes up each time that what was known of the rows' numbers is forgotten. */
  numbering = 0;
  /** The lowest index seen so far, and one more than the highest. */
  low = 0;
  high = 0;
  /** The index of the list's first row, and the one after its last, once they have been met. */
  top: number | undefined;
  bottom: number | undefined;
  /** How many rows scans have looked at, and whether the latest page ended in the middle of one. */
  scanned = 0;
  midScan = false;
  /** A cursor for each page seen. It outlives the page, so that the page can be fetched again. */
  private readonly pageCursors = new Map<number, string>();

  constructor(
    readonly id: number,
    queryString: string,
    sure = false,
  ) {
    const place = placeOf(queryString);
    const at = Number(valueOf(queryString, "at"));
    const fromTop = change(place, { skip: null }) === "";
    this.opening = { place, index: 0 };
    this.opensAtEnd = valueOf(place, "percent") === "100";
    this.rowsBeforeInUrl = fromTop
      ? Number(valueOf(place, "skip")) || 0
      : Number.isSafeInteger(at) && at >= 1
        ? at - 1
        : undefined;
    this.urlIsTrusted = fromTop || sure;
  }

  note(page: PlacedPage): void {
    const end = page.start + page.rows.length;
    this.low = Math.min(this.low, page.start);
    this.high = Math.max(this.high, end);
    if (page.prev === null) this.top = page.start;
    else if (page.start < (this.top ?? -Infinity)) this.top = undefined;
    if (page.next === null) this.bottom = end;
    else if (end >= (this.bottom ?? Infinity)) this.bottom = undefined;
    this.scanned += page.scanned ?? 0;
    this.midScan = page.scanned !== undefined;
    if (page.rows[0]) this.pageCursors.set(page.start, page.rows[0].cursor);
  }

  /** Forgets where the list's ends and pages lie, since rows may have come or gone between them. */
  forgetNumbers(): void {
    this.top = this.bottom = undefined;
    this.urlIsTrusted = false;
    this.pageCursors.clear();
    this.numbering++;
  }

  /** Finds the cheapest way to open at a row: the nearest known cursor at or before it, plus a skip. */
  entryAt(index: number, before: number | undefined, landmarks: Landmark[]): Entry | null {
    const known: [number, string | null][] = [...this.pageCursors];
    if (before !== undefined) {
      known.push(
        [-before, null],
        ...landmarks.map(({ row, cursor }): [number, string] => [row - 1 - before, cursor]),
      );
    }
    const nearest = known
      .filter(([at]) => at <= index)
      .reduce<(typeof known)[number] | null>(
        (best, candidate) => (best && best[0] >= candidate[0] ? best : candidate),
        null,
      );
    if (!nearest) return null;
    // The server limits a skip. The rest of the way is then covered page by page.
    const skip = Math.min(index - nearest[0], getSite().maxOffset);
    return {
      index: nearest[0] + skip,
      place: change("", { cursor: nearest[1], skip: skip || null }),
    };
  }
}
