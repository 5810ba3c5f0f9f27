import { useEffect, useRef, useState } from "react";
import type { Session } from "./session";
import type { Stretch } from "./steps";
import type { List } from "./use-list";
import type { View } from "./use-view";
import { listOf, pageSizeOf } from "./view";

export interface Pages {
  /** The indexes of the page on screen. */
  rows: Stretch;
  size: number;
  /** Unknown after a jump, until there is a count. */
  current: number | undefined;
  /** The last that can be offered: before a count, the one after the furthest visited. */
  last: number;
  hasPrev: boolean;
  hasNext: boolean;
  /** The row that the last turn went to, and which turn it was. Missing until a page is turned. */
  turned: { row: number; count: number } | undefined;
  turn(pages: number): void;
  /** Turns to the page that holds this row, and shows the row. */
  show(index: number): void;
}

/** Cuts a list into numbered pages. They are read by cursor, like any other rows. */
export function usePages(list: List, view: View, total: number | undefined): Pages {
  const { session, before, extent } = list;
  const size = pageSizeOf(view.search);
  const [last, setTurned] = useState<{
    session: Session;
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

  const walk = `${listOf(view.search)} ${size}`;
  const [visited, setVisited] = useState({ walk, furthest: 0 });
  const offered = Math.max(
    visited.walk === walk ? visited.furthest : 0,
    list.page && current ? current + Number(hasNext) : 0,
  );
  if (visited.walk !== walk || visited.furthest !== offered)
    setVisited({ walk, furthest: offered });

  // A turn enters the history once its row, and so its cursor, has arrived. It does so only once.
  const cursor = turned && list.rowAt(turned.row)?.cursor;
  const number = turned && before !== undefined ? turned.row + before + 1 : undefined;
  const recorded = useRef<object>(undefined);
  const { rest } = view;
  useEffect(() => {
    if (cursor === undefined || recorded.current === turned) return;
    recorded.current = turned;
    rest({ cursor, number, pixels: 0 }, true);
  }, [cursor, number, rest, turned]);

  function turnTo(row: number): void {
    const index = start + Math.floor((row - start) / size) * size;
    // Where rows were taken to come before the page and none did, the list's first row stands in.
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
