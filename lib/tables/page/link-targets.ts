/** Where a page's four links lead. */
import { encodeCursor, forwardFrom, LAST_PAGE, type Cursor } from "@/lib/paging/cursor";
import { START } from "@/lib/paging/place";
import type { List } from "../list/list";
import type { PageQuery, PageRows } from "./page-rows";

/** Where one link leads. With neither field, it leads to the first page. */
export interface LinkTarget {
  cursor?: string;
  page?: number;
}

export type LinkTargets = Record<"first" | "prev" | "next" | "last", LinkTarget | null>;

/**
 * Returns the function that makes a page's links once its rows have come. `last` needs no rows, so it is made at once,
 * while the database is at work.
 */
export function cursorTargets(
  { table, order }: List,
  { cursor, until, endsBetween }: Pick<PageQuery, "cursor" | "until"> & { endsBetween: boolean },
  between = false,
): (pageRows: PageRows) => LinkTargets {
  // With `page[after]` and `page[before]` the parameter gives the direction. A forward cursor would be taken for a
  // row's own.
  const target = (to: Cursor): LinkTarget => ({
    cursor: encodeCursor(table, order, between ? { ...to, backward: true } : to),
  });
  const last = until && !endsBetween ? { ...until, backward: true } : LAST_PAGE;
  const lastTarget = target(last);
  const edge = (pageRows: PageRows, backward: boolean): Cursor => {
    const side = backward ? "before" : "after";
    const row = table.key.length > 0 ? pageRows.rows.at(backward ? 0 : -1) : undefined;
    const place = pageRows.edges?.[side] ?? (row && { values: row.values(), side });
    if (place) return { place, backward, offset: 0 };
    // An empty page that was reached by skipping rows lies beyond one end of the list.
    if (pageRows.rows.length === 0 && cursor.offset !== 0)
      return backward ? last : forwardFrom(START);
    return {
      place: cursor.place,
      backward,
      offset: pageRows.offset + (backward ? 0 : pageRows.rows.length),
    };
  };
  return (pageRows) => ({
    first: {},
    prev: pageRows.hasBefore ? target(edge(pageRows, true)) : null,
    next: pageRows.hasAfter ? target(edge(pageRows, false)) : null,
    last: lastTarget,
  });
}

/** Returns, for each row, the cursor that starts a page at it. */
export function rowCursors(
  { table, order }: List,
  start: Cursor,
  { rows, offset }: PageRows,
): string[] {
  return rows.map((row, i) =>
    encodeCursor(
      table,
      order,
      table.key.length > 0
        ? forwardFrom({ values: row.values(), side: "before" })
        : forwardFrom(start.place, offset + i),
    ),
  );
}

export interface Numbering {
  current: number;
  /** Known only after a count. */
  last: number | undefined;
  /** The last page within `maxOffset`. */
  deepest: number;
  /** Whether this page ended early, so that the next page number would miss rows. */
  endedEarly: boolean;
}

/** A page too deep to be served by number is linked by cursor instead, so that a walk never meets a 400. */
export function numberedTargets(
  { current, last, deepest, endedEarly }: Numbering,
  byCursor: LinkTargets,
): LinkTargets {
  const target = (page: number, otherwise: LinkTarget | null): LinkTarget | null =>
    page > deepest ? otherwise : { page };
  return {
    first: { page: 1 },
    prev: current > 1 ? { page: Math.min(current - 1, last ?? current) } : null,
    next: endedEarly ? byCursor.next : byCursor.next && target(current + 1, byCursor.next),
    last: last === undefined ? null : target(last, byCursor.last),
  };
}
