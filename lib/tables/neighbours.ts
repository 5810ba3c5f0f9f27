/** Where a page's four links lead. */
import { encodeCursor, forwardFrom, LAST_PAGE, type Cursor } from "../paging/cursor";
import { START } from "../paging/place";
import type { List } from "./list";
import type { Window, WindowRequest } from "./window";

/** With neither field, the first page. */
export interface Target {
  cursor?: string;
  page?: number;
}

export type Neighbours = Record<"first" | "prev" | "next" | "last", Target | null>;

export function cursorNeighbours(
  { table, order }: List,
  { cursor, until }: WindowRequest,
  window: Window,
  between = false,
): Neighbours {
  // Beside a cursor, the parameter gives the direction. One that read forwards would be taken for a row's own.
  const target = (to: Cursor): Target => ({
    cursor: encodeCursor(table, order, between ? { ...to, backward: true } : to),
  });
  const last = until ? { ...until, backward: true } : LAST_PAGE;
  const edge = (backward: boolean): Cursor => {
    const row = window.rows.at(backward ? 0 : -1);
    if (row && table.key.length > 0) {
      return {
        place: { values: row.values(), side: backward ? "before" : "after" },
        backward,
        offset: 0,
      };
    }
    // An empty page that was reached by passing over rows lies off one end of the list.
    if (!row && cursor.offset !== 0) return backward ? last : forwardFrom(START);
    return {
      place: cursor.place,
      backward,
      offset: window.offset + (backward ? 0 : window.rows.length),
    };
  };
  return {
    first: {},
    prev: window.hasBefore ? target(edge(true)) : null,
    next: window.hasAfter ? target(edge(false)) : null,
    last: target(last),
  };
}

/** For each row, the cursor that opens a page at it. */
export function rowCursors(
  { table, order }: List,
  opening: Cursor,
  { rows, offset }: Window,
): string[] {
  return rows.map((row, i) =>
    encodeCursor(
      table,
      order,
      table.key.length > 0
        ? forwardFrom({ values: row.values(), side: "before" })
        : forwardFrom(opening.place, offset + i),
    ),
  );
}

export interface Numbering {
  current: number;
  /** Known only after a count. */
  last: number | undefined;
  /** The last page within `maxOffset`. */
  deepest: number;
  /** Whether this page ended early, so that the next number would pass over rows. */
  short: boolean;
}

/** A page too deep to be served by number is linked by cursor instead, so that a walk never meets a 400. */
export function numberedNeighbours(
  { current, last, deepest, short }: Numbering,
  byCursor: Neighbours,
): Neighbours {
  const target = (page: number, otherwise: Target | null): Target | null =>
    page > deepest ? otherwise : { page };
  return {
    first: { page: 1 },
    prev: current > 1 ? { page: Math.min(current - 1, last ?? current) } : null,
    next: short ? byCursor.next : byCursor.next && target(current + 1, byCursor.next),
    last: last === undefined ? null : target(last, byCursor.last),
  };
}
