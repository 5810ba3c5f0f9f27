/** What reading a page's rows takes and gives, whether they come from a table or from a search engine. */
import type { Row } from "@/lib/db/dialect/row-query";
import type { Cursor } from "@/lib/paging/cursor";
import type { Place } from "@/lib/paging/place";
import type { Column } from "@/lib/schema/table";
import type { LabelledField } from "./labels";

/** What each row of a page holds. */
export interface RowFormat {
  /** The columns that the caller asked for. */
  asked: Column[];
  /** The columns that are read: those, the key's if the wire style needs them, and any labels. */
  fields: Column[];
  labelled?: LabelledField[];
  truncate: number | undefined;
}

export interface PageQuery extends Pick<RowFormat, "fields" | "truncate"> {
  cursor: Cursor;
  limit: number;
  /** Where the list is taken to end. */
  until: Cursor | undefined;
  /** Set if rows may be taken to lie behind the cursor. Under a rare filter, looking for one would be a scan. */
  assumeBehind?: boolean;
}

export interface PageRows {
  /** In the list's order, whichever way they were read. */
  rows: Row[];
  /** Rows between the cursor's place and the first row here; negative before the place. */
  offset: number;
  hasBefore: boolean;
  hasAfter: boolean;
  /** The places of the `prev` and `next` cursors, where they are not simply beside the first and the last row. */
  edges?: Partial<Record<Place["side"], Place>>;
  /** Set when a scan stopped at its deadline: how many rows it had looked at. */
  scanned?: number;
  /** When the rows were read, if that was before they were asked for. */
  readAt?: number;
  /** Set when the rows end only because a search engine gives no more. */
  cutOff?: boolean;
  /** Set when more rows would have made the page too large. */
  endedEarly?: boolean;
  following?: Following;
}

/** Where a page stands in a list that has no end. */
export interface Following {
  /** Whether it is the last page for now. */
  caughtUp: boolean;
  /** Whether it is the first page for now, in an order whose new rows come first. */
  atTop: boolean;
  /** Whether there are rows that an open transaction may still commit before. */
  heldBack: boolean;
  /** Why a walk by `next` may miss a new row, if it may. */
  warning: string | undefined;
}

/** Some consecutive rows on one side of a place: `skip` rows are passed, and the next `take` are read. */
export interface RowSpan {
  place: Place;
  backward: boolean;
  skip: number;
  take: number;
}

/**
 * Turns a cursor into the rows to read. They are always read away from the place, so a page that heads back towards it
 * is read from its far end, and stops at the place.
 */
export function spanOf({ place, backward, offset }: Cursor, limit: number): RowSpan {
  const distance = Math.abs(offset);
  if (offset === 0 || offset < 0 === backward)
    return { place, backward, skip: distance, take: limit };
  const take = Math.min(limit, distance);
  return { place, backward: !backward, skip: distance - take, take };
}

/** Returns how many of these rows fit in `maxBytes`. The first always does. */
export function countFitting(rows: Row[], maxBytes: number): number {
  // Few pages come near the limit, and no character takes more than three bytes.
  const ceiling = rows.reduce(
    (total, { json, oversize }) => total + (oversize ?? 3 * json.length),
    0,
  );
  if (ceiling <= maxBytes) return rows.length;
  let room = maxBytes;
  const over = rows.findIndex(
    ({ json, oversize }) => (room -= oversize ?? Buffer.byteLength(json)) < 0,
  );
  return over < 0 ? rows.length : Math.max(over, 1);
}
