import { useVirtualizer } from "@tanstack/react-virtual";
import { useLayoutEffect, useMemo, type CSSProperties, type RefObject } from "react";
import type { Column } from "@/lib/client/cells/columns";

/** A column in sight, and where it is drawn. */
export interface Slot {
  index: number;
  column: Column;
  style: CSSProperties;
}

export interface ColumnScroll {
  width: number;
  /** The same array for as long as the same columns are in sight, so that rows need not render again. */
  slots: Slot[];
  reveal(index: number): void;
}

const STICKY = { position: "sticky", zIndex: 2, flex: "none", backgroundColor: "inherit" } as const;
const MAX_PADDING = 600;
const ASSUMED_WINDOW = { width: 1920, height: 1000 };

/** Works out which columns are in sight. `gutter` is the width of the row headers, which always are. */
export function useColumnScroll(
  element: RefObject<HTMLElement | null>,
  columns: Column[],
  pinned: string[],
  gutter: number,
): ColumnScroll {
  const pinnedWidth = columns.reduce(
    (total, { name, width }) => total + (pinned.includes(name) ? width : 0),
    0,
  );
  // eslint-disable-next-line react-hooks/incompatible-library -- only plain values taken from it are passed on
  const virtualizer = useVirtualizer({
    horizontal: true,
    count: columns.length,
    getScrollElement: () => element.current,
    estimateSize: (index) => columns[index]!.width,
    initialRect: ASSUMED_WINDOW,
    paddingStart: gutter,
    scrollPaddingStart: gutter + Math.min(pinnedWidth, MAX_PADDING),
    overscan: 3,
  });
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, columns]);
  const items = virtualizer.getVirtualItems();
  const [first, count] = [items[0]?.index ?? 0, items.length];
  // Pinned columns never take more than half of the window.
  const room = (virtualizer.scrollRect ?? ASSUMED_WINDOW).width / 2;
  const { width, slots } = useMemo(() => {
    const placed = place(columns, pinned, gutter, room);
    const isDrawn = ({ index, style }: Slot): boolean =>
      index < first + count && (index >= first || style.position === "sticky");
    return { width: placed.width, slots: placed.slots.filter(isDrawn) };
  }, [columns, pinned, gutter, room, first, count]);
  return { width, slots, reveal: (index) => virtualizer.scrollToIndex(index) };
}

/** A pinned column stays in its place in the order, and sticks once it is scrolled to the left edge. */
function place(
  columns: Column[],
  pinned: string[],
  gutter: number,
  room: number,
): Pick<ColumnScroll, "width" | "slots"> {
  let [right, stuck, lastPinnedRight] = [gutter, gutter, gutter];
  const slots = columns.map((column, index): Slot => {
    const { name, width } = column;
    const left = right;
    right += width;
    if (!pinned.includes(name) || stuck + width > room)
      return { index, column, style: { left, width } };
    // Only these cells are in the row's flow, so each is placed by its distance from the last.
    const style = { ...STICKY, left: stuck, marginLeft: left - lastPinnedRight, width };
    stuck += width;
    lastPinnedRight = right;
    return { index, column, style };
  });
  return { width: right, slots };
}
