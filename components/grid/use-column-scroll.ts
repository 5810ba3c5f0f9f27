import type { Column } from "@/lib/client/columns";
import { useVirtualizer } from "@tanstack/react-virtual";
import { useLayoutEffect, useMemo, type RefObject } from "react";

/** A column in sight, and where it is drawn. */
export interface Slot {
  index: number;
  column: Column;
  left: number;
}

export interface ColumnScroll {
  width: number;
  /** The same array for as long as the same columns are in sight, so that rows need not render again. */
  slots: Slot[];
  reveal(index: number): void;
}

const ASSUMED_WINDOW = { width: 1920, height: 1000 };

/** `gutter` is the width of the row headers, which stay in sight. */
export function useColumnScroll(
  element: RefObject<HTMLElement | null>,
  columns: Column[],
  gutter: number,
): ColumnScroll {
  // eslint-disable-next-line react-hooks/incompatible-library -- only plain values taken from it are passed on
  const virtualizer = useVirtualizer({
    horizontal: true,
    count: columns.length,
    getScrollElement: () => element.current,
    estimateSize: (index) => columns[index]!.width,
    initialRect: ASSUMED_WINDOW,
    paddingStart: gutter,
    scrollPaddingStart: gutter,
    overscan: 3,
  });
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, columns]);
  const items = virtualizer.getVirtualItems();
  const [first, count] = [items[0]?.index ?? 0, items.length];
  const { width, slots } = useMemo(() => {
    let width = gutter;
    const all = columns.map((column, index) => ({
      index,
      column,
      left: (width += column.width) - column.width,
    }));
    return { width, slots: all.slice(first, first + count) };
  }, [columns, gutter, first, count]);
  return { width, slots, reveal: (index) => virtualizer.scrollToIndex(index) };
}
