import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from "react";
import { flushSync } from "react-dom";
import type { IndexSpan } from "@/lib/client/scroll/steps";
import { clampOffset, heightOf, offsetAfterScroll, scrollTopFor } from "@/lib/client/scroll/track";

export const ROW_HEIGHT = 30;
/** Three lines of text fit in this. */
export const TALL_ROW_HEIGHT = 66;
export const HEADER_HEIGHT = 34;
/** The window that the server renders rows for, not knowing the real one. */
const ASSUMED_HEIGHT = 1000;
/** After this long at rest, a scaled scrollbar is moved to match the rows again. */
const REST_MS = 200;

export interface RowScroll {
  /** Of the scrolling element's content. */
  height: number;
  /** The rows in sight, wholly or in part. */
  seen: IndexSpan;
  /** The top edge of the window, in pixels from row 0. */
  position: number;
  /** The row that is nearest to that edge. */
  topIndex: number;
  /** Whether it has been moved since the list opened. */
  moved: boolean;
  /** How many whole rows fit. */
  fits: number;
  /** Where in the content a row is drawn. */
  topOf(index: number): number;
  onScroll(): void;
  moveTo(position: number): void;
  moveBy(rows: number): void;
  reveal(index: number): void;
}

interface Moved {
  list: string;
  position: number;
  /** The element's own `scrollTop`, which holds only for the layout that it was seen in. */
  at?: { layout: string; scrollTop: number };
}

/**
 * Scrolling over rows of one height. The position is kept in the rows' own pixels, so the row being read
 * stays put when rows are added above it, or when a count makes the scrollbar span the whole table.
 * TanStack Virtual sizes its element to the content, which browsers cap at about a million rows.
 */
export function useRowScroll(
  element: RefObject<HTMLElement | null>,
  list: string,
  extent: IndexSpan,
  opening: number,
  rowHeight: number,
): RowScroll {
  const [viewport, setViewport] = useState(ASSUMED_HEIGHT);
  const [last, setLast] = useState<Moved>();
  const moved = last?.list === list ? last : undefined;

  const origin = extent.start * rowHeight;
  const track = { content: (extent.end - extent.start) * rowHeight, viewport };
  const layout = `${origin} ${track.content} ${viewport}`;
  const offset = clampOffset(track, (moved?.position ?? opening) - origin);
  const position = origin + offset;
  const scrollTop =
    moved?.at?.layout === layout ? moved.at.scrollTop : Math.round(scrollTopFor(track, offset));

  useLayoutEffect(() => {
    const measure = (): void => setViewport(element.current!.clientHeight - HEADER_HEIGHT);
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    measure();
    return () => observer.disconnect();
  }, [element]);

  const applied = useRef({ list: "", origin, scrollTop: 0 });
  useLayoutEffect(() => {
    const was = applied.current;
    const scroller = element.current!;
    applied.current = { list, origin, scrollTop };
    if (was.list === list && was.scrollTop === scrollTop) return;
    // The person may have scrolled since the last event. That movement is kept when rows are added above.
    const unseen =
      was.list === list && was.origin !== origin ? scroller.scrollTop - was.scrollTop : 0;
    scroller.scrollTo({ top: scrollTop + unseen });
  }, [element, list, origin, scrollTop]);

  useEffect(() => {
    if (!moved?.at || heightOf({ content: track.content, viewport }) === track.content) return;
    const timer = setTimeout(() => setLast({ list, position: moved.position }), REST_MS);
    return () => clearTimeout(timer);
  }, [list, moved, track.content, viewport]);

  const moveTo = (to: number): void =>
    setLast({ list, position: origin + clampOffset(track, to - origin) });
  return {
    height: heightOf(track),
    seen: {
      start: Math.floor(position / rowHeight),
      end: Math.min(Math.ceil((position + viewport) / rowHeight), extent.end),
    },
    position,
    topIndex: Math.round(position / rowHeight),
    moved: moved !== undefined,
    fits: Math.max(1, Math.floor(viewport / rowHeight)),
    topOf: (index) => index * rowHeight - position + scrollTop,
    onScroll() {
      const to = element.current!.scrollTop;
      if (Math.abs(to - scrollTop) < 1) return;
      applied.current.scrollTop = to;
      const next = origin + offsetAfterScroll(track, offset, scrollTop, to);
      // Drawn in this same frame, or fast scrolling would show a gap.
      flushSync(() => setLast({ list, position: next, at: { layout, scrollTop: to } }));
    },
    moveTo,
    moveBy: (rows) => moveTo(position + rows * rowHeight),
    reveal(index) {
      const top = index * rowHeight;
      if (top < position) moveTo(top);
      else if (top + rowHeight > position + viewport) moveTo(top + rowHeight - viewport);
    },
  };
}
