import type { Stretch } from "@/lib/client/steps";
import { clampOffset, heightOf, offsetAfterScroll, scrollTopFor } from "@/lib/client/track";
import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from "react";
import { flushSync } from "react-dom";

export const ROW_HEIGHT = 30;
export const HEADER_HEIGHT = 34;
/** The window that the server renders rows for, not knowing the real one. */
const ASSUMED_HEIGHT = 1000;
/** After this long at rest, a squeezed scrollbar is moved to match the rows again. */
const REST_MS = 200;

export interface RowScroll {
  /** Of the scrolling element's content. */
  height: number;
  /** The rows in sight, wholly or in part. */
  seen: Stretch;
  /** The top edge of the window, in pixels from row 0. */
  position: number;
  /** Whether it has been moved since the list opened. */
  moved: boolean;
  /** How many whole rows fit. */
  fits: number;
  /** Where in the content a row is drawn. */
  topOf(index: number): number;
  onScroll(): void;
  moveTo(position: number): void;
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
  extent: Stretch,
  opening: number,
): RowScroll {
  const [viewport, setViewport] = useState(ASSUMED_HEIGHT);
  const [last, setLast] = useState<Moved>();
  const moved = last?.list === list ? last : undefined;

  const origin = extent.start * ROW_HEIGHT;
  const track = { content: (extent.end - extent.start) * ROW_HEIGHT, viewport };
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
    // When rows come in above, the person may have scrolled on since the last event. That is kept.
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
      start: Math.floor(position / ROW_HEIGHT),
      end: Math.min(Math.ceil((position + viewport) / ROW_HEIGHT), extent.end),
    },
    position,
    moved: moved !== undefined,
    fits: Math.max(1, Math.floor(viewport / ROW_HEIGHT)),
    topOf: (index) => index * ROW_HEIGHT - position + scrollTop,
    onScroll() {
      const to = element.current!.scrollTop;
      if (Math.abs(to - scrollTop) < 1) return;
      applied.current.scrollTop = to;
      const next = origin + offsetAfterScroll(track, offset, scrollTop, to);
      // Drawn in this same frame, or fast scrolling would show a gap.
      flushSync(() => setLast({ list, position: next, at: { layout, scrollTop: to } }));
    },
    moveTo,
    reveal(index) {
      const top = index * ROW_HEIGHT;
      if (top < position) moveTo(top);
      else if (top + ROW_HEIGHT > position + viewport) moveTo(top + ROW_HEIGHT - viewport);
    },
  };
}
