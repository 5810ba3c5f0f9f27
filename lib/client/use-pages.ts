import { useEffect, useState } from "react";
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
  turn(pages: number): void;
}

/** Cuts a list into numbered pages. They are read by cursor, like any other rows. */
export function usePages(list: List, view: View, total: number | undefined): Pages {
  const { session, before, extent } = list;
  const size = pageSizeOf(view.search);
  const [turned, setTurned] = useState<{ session: Session; index: number }>();
  const chosen = turned?.session === session ? turned.index : undefined;
  const [top, bottom] = [
    list.hasTop ? extent.start : -Infinity,
    list.hasBottom ? extent.end : Infinity,
  ];

  const anchor =
    chosen ?? (session.opensAtEnd ? session.high - (before === undefined ? size : 1) : 0);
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

  // A turned page enters the history once its first row, and so its cursor, has arrived.
  const cursor = chosen === undefined ? undefined : list.rowAt(start)?.cursor;
  const number = before === undefined ? undefined : start + before + 1;
  const { rest } = view;
  useEffect(() => {
    if (cursor !== undefined)
      rest({ cursor: number === 1 ? null : cursor, number, pixels: 0 }, true);
  }, [cursor, number, rest]);

  return {
    rows,
    size,
    current,
    last: Math.max(list.reachesAll ? Math.ceil(total! / size) : offered, current ?? 1),
    hasPrev: current === undefined ? start > top : current > 1,
    hasNext,
    turn: (pages) => setTurned({ session, index: start + pages * size }),
  };
}
