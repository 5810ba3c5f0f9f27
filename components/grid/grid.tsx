import { useVirtualizer } from "@tanstack/react-virtual";
import { type CSSProperties, type ReactNode, useEffect, useLayoutEffect, useRef } from "react";
import type { ColumnInfo, Row } from "@/lib/client/api";
import type { SortItem } from "@/lib/names";
import { GridHeader } from "./grid-header";
import { GridRow } from "./grid-row";
import styles from "./grid.module.css";

const ROW_HEIGHT = 30;
/** More rows are asked for while this many are still to come. */
const ROWS_AHEAD = 50;
/** The window that the server renders rows for, not knowing the real one. */
const ASSUMED_WINDOW = { width: 1440, height: 1000 };

interface Props {
  label: string;
  /** When this changes, the rows are another list, and the grid goes back to its top. */
  listKey: string;
  columns: ColumnInfo[];
  /** In characters. */
  widths: number[];
  rows: Row[];
  sort: SortItem[];
  onSort(column: string): void;
  onNearEnd: (() => void) | undefined;
}

export function Grid({
  label,
  listKey,
  columns,
  widths,
  rows,
  sort,
  onSort,
  onNearEnd,
}: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- the virtualizer is read here and passed nowhere
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    initialRect: ASSUMED_WINDOW,
    overscan: 10,
  });
  const items = virtualizer.getVirtualItems();
  const nearEnd = (items.at(-1)?.index ?? 0) >= rows.length - ROWS_AHEAD;

  useEffect(() => {
    if (nearEnd) onNearEnd?.();
  }, [nearEnd, onNearEnd]);

  const shownKey = useRef(listKey);
  useLayoutEffect(() => {
    if (shownKey.current !== listKey) scroller.current?.scrollTo({ top: 0 });
    shownKey.current = listKey;
  }, [listKey]);

  const layout = {
    "--row-height": `${ROW_HEIGHT}px`,
    "--columns": widths.map((width) => `calc(${width}ch + 22px)`).join(" "),
  } as CSSProperties;

  return (
    <div
      ref={scroller}
      role="grid"
      aria-label={label}
      aria-rowcount={-1}
      aria-readonly
      tabIndex={0}
      className={styles.grid}
      style={layout}
    >
      <GridHeader columns={columns} sort={sort} onSort={onSort} />
      <div role="rowgroup" className={styles.body} style={{ height: virtualizer.getTotalSize() }}>
        {items.map(({ index, start }) => (
          <GridRow key={index} index={index} top={start} columns={columns} row={rows[index]!} />
        ))}
      </div>
    </div>
  );
}
