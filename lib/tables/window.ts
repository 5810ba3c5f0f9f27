/** The rows at a cursor, and whether there are more on either side, wherever they are read from. */
import type { Row } from "../db/types";
import type { Cursor } from "../paging/cursor";
import type { Place } from "../paging/place";
import type { Column } from "../paging/table";

export interface WindowRequest {
  fields: Column[];
  truncate: number | undefined;
  cursor: Cursor;
  limit: number;
  /** Where the list is taken to end. */
  until: Cursor | undefined;
}

export interface Window {
  /** In the list's order, whichever way they were read. */
  rows: Row[];
  /** Rows between the cursor's place and the first row here; negative before the place. */
  offset: number;
  hasBefore: boolean;
  hasAfter: boolean;
  /** Set when the rows end only because a search engine gives no more. */
  cutOff?: boolean;
  /** Set when more rows would have made the page too large. */
  endedEarly?: boolean;
}

/** A stretch of rows on one side of a place. */
export interface Reach {
  place: Place;
  backward: boolean;
  skip: number;
  take: number;
}

/** Rows are always read away from the place. A page that heads back towards it ends there. */
export function reachOf({ place, backward, offset }: Cursor, limit: number): Reach {
  const distance = Math.abs(offset);
  if (offset === 0 || offset < 0 === backward)
    return { place, backward, skip: distance, take: limit };
  const take = Math.min(limit, distance);
  return { place, backward: !backward, skip: distance - take, take };
}

/** The first row always fits. */
export function countFitting(rows: Row[], maxBytes: number): number {
  // Few pages come near the limit, and no character takes more than three bytes.
  const ceiling = rows.reduce(
    (total, { json, withheld }) => total + (withheld ?? 3 * json.length),
    0,
  );
  if (ceiling <= maxBytes) return rows.length;
  let room = maxBytes;
  const over = rows.findIndex(
    ({ json, withheld }) => (room -= withheld ?? Buffer.byteLength(json)) < 0,
  );
  return over < 0 ? rows.length : Math.max(over, 1);
}
