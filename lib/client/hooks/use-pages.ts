import { useEffect, useRef, useState } from "react";
import type { ScrollSession } from "../scroll/session";
import type { IndexSpan } from "../scroll/steps";
import { listOf, pageSizeOf } from "../url-state/query-string";
import type { List } from "./use-list";
import type { UrlState } from "./use-url-state";

export interface Pages {
  /** The indexes of the page on screen. */
  rows: IndexSpan;
  size: number;
  /** Unknown after a jump, until there is a count. */
  current: number | undefined;
  /** The last page number to offer. Before a count, it is the one after the furthest visited. */
  last: number;
  hasPrev: boolean;
  hasNext: boolean;
  /** The row that the last page turn went to, and how many turns there have been. It is missing until the first. */
  turned: { row: number; count: number } | undefined;
  turn(pages: number): void;
  /** Turns to the page that holds this row, and shows the row. */
  show(index: number): void;
}

/** Cuts a list into numbered pages. They are read by cursor, like any other rows. */
export function usePages(list: List, urlState: UrlState, total: number | undefined): Pages {
  const { session, before, extent } = list;
  const size = pageSizeOf(urlState.queryString);
  const [last, setTurned] = useState<{
    session: ScrollSession;
    index: number;
    row: number;
    count: number;
  }>();
  const turned = last?.session === session ? last : undefined;
  const [top, bottom] = [
    list.hasTop ? extent.start : -Infinity,
    list.hasBottom ? extent.end : Infinity,
  ];

  const anchor =
    turned?.index ?? (session.opensAtEnd ? session.high - (before === undefined ? size : 1) : 0);
  const current =
    before === undefined ? undefined : Math.max(Math.floor((anchor + before) / size), 0) + 1;
  const start = current === undefined ? Math.max(anchor, top) : (current - 1) * size - before!;
  const rows = { start, end: Math.max(start, Math.min(start + size, bottom)) };
  const hasNext = rows.end < bottom;

  const walk = `${listOf(urlState.queryString)} ${size}`;
  const [visited, setVisited] = useState({ walk, furthest: 0 });
  const offered = Math.max(
    visited.walk === walk ? visited.furthest : 0,
    list.page && current ? current + Number(hasNext) : 0,
  );
  if (visited.walk !== walk || visited.furthest !== offered)
    setVisited({ walk, furthest: offered });

  // A page turn enters the browser's history once, when its first row and so its cursor has arrived.
  const cursor = turned && list.rowAt(turned.row)?.cursor;
  const number = turned && before !== undefined ? turned.row + before + 1 : undefined;
  const recorded = useRef<object>(undefined);
  const { rest } = urlState;
  useEffect(() => {
    if (cursor === undefined || recorded.current === turned) return;
    recorded.current = turned;
    rest({ cursor, number, pixels: 0 }, true);
  }, [cursor, number, rest, turned]);

  function turnTo(row: number): void {
    const index = start + Math.floor((row - start) / size) * size;
    // The row may lie before the list's first one, if there were fewer than assumed. The first is shown then.
    setTurned({ session, index, row: Math.max(row, top), count: (last?.count ?? 0) + 1 });
  }

  return {
    rows,
    size,
    current,
    last: Math.max(list.reachesAll ? Math.ceil(total! / size) : offered, current ?? 1),
    hasPrev: current === undefined ? start > top : current > 1,
    hasNext,
    turned,
    turn: (pages) => turnTo(start + pages * size),
    show: turnTo,
  };
}
