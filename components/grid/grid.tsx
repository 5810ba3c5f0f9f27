import {
  useEffect,
  useImperativeHandle,
  useRef,
  type CSSProperties,
  type ReactNode,
  type Ref,
} from "react";
import type { Column } from "@/lib/client/cells/columns";
import type { Follow } from "@/lib/client/hooks/use-follow";
import type { List } from "@/lib/client/hooks/use-list";
import type { Pages } from "@/lib/client/hooks/use-pages";
import { useRowsInSight } from "@/lib/client/hooks/use-rows-in-sight";
import type { Selection } from "@/lib/client/hooks/use-selection";
import type { ScrollSpot } from "@/lib/client/hooks/use-url-state";
import { formatNumber } from "@/lib/shared/amounts";
import { GridHeader, type ColumnActions } from "./grid-header";
import { gridInput } from "./grid-input";
import { cellId, GridRow } from "./grid-row";
import styles from "./grid.module.css";
import { useArrivals } from "./use-arrivals";
import { useColumnScroll } from "./use-column-scroll";
import { HEADER_HEIGHT, ROW_HEIGHT, TALL_ROW_HEIGHT, useRowScroll } from "./use-row-scroll";

const OVERSCAN = 12;
/** Drawn while a list's first rows are on their way. */
const PLACEHOLDERS = { start: 0, end: 14 };

export interface GridHandle {
  focus(): void;
  /** Scrolls a row to the top. */
  show(index: number): void;
  /** Scrolls just far enough to show this row, or this column. */
  revealRow(index: number): void;
  revealColumn(index: number): void;
  selectColumn(index: number): void;
  /** The index of the row at the top. */
  topIndex(): number;
  /** How far it is scrolled sideways, after moving there if `to` is given. */
  scrollLeft(to?: number): number;
}

interface Props {
  ref: Ref<GridHandle>;
  label: string;
  columns: Column[];
  list: List;
  /** Set when only one page of the list is shown. */
  pages: Pick<Pages, "rows" | "turned"> | undefined;
  /** Once there is a count, rows are numbered. */
  total: number | undefined;
  /** How far past the opening row to start, in pixels. */
  pixels: number;
  selection: Selection;
  /** Whether rows are tall, and wrap their text. */
  wraps: boolean;
  follow: Follow | undefined;
  actions: ColumnActions;
  onCopy(): void;
  onOpen(): void;
  onJump(to: "top" | "end"): void;
  /** Asks for the rows to be read anew in place; see `List.refresh`. */
  onRefresh(fromTop: boolean): void;
  onRest(spot: ScrollSpot): void;
}

export function Grid({
  ref,
  label,
  columns,
  list,
  pages,
  total,
  pixels,
  selection,
  wraps,
  follow,
  actions,
  onCopy,
  onOpen,
  onJump,
  onRefresh,
  onRest,
}: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { session, before } = list;
  const { active, block } = selection;
  const rowHeight = wraps ? TALL_ROW_HEIGHT : ROW_HEIGHT;
  const { rows: page, turned } = pages ?? {};
  const opens = !list.page && !list.error && !list.stopped && list.extent.start === list.extent.end;
  const rows = page ?? (opens ? PLACEHOLDERS : list.extent);
  const isEmpty = rows.end === rows.start && list.page !== undefined;
  // A last line says whether more is to come.
  const extent = page || isEmpty ? rows : { start: rows.start, end: rows.end + 1 };
  const opening = turned ? turned.row * rowHeight : session.opensAtEnd ? Infinity : pixels;
  const down = useRowScroll(scroller, `${session.id} ${turned?.count}`, extent, opening, rowHeight);
  const numbered = total !== undefined && before !== undefined;
  const gutter = total === undefined ? 30 : 42 + formatNumber(total).length * 7;
  const across = useColumnScroll(scroller, columns, actions.pinned, gutter);

  const wanted = page ?? down.seen;
  useRowsInSight(list, wanted.start, wanted.end, !page);
  useArrivals(follow, list, down, onRefresh);

  const { topIndex } = down;
  const cursor = down.moved ? list.rowAt(topIndex)?.cursor : undefined;
  const number = before === undefined ? undefined : topIndex + before + 1;
  const past = Math.round(down.position - topIndex * rowHeight);
  useEffect(() => {
    if (cursor !== undefined) onRest({ cursor, number, pixels: past });
  }, [cursor, number, past, onRest]);

  // The grid takes the focus whenever nothing has it: at first, and when a pressed control goes away.
  useEffect(() => {
    const isLost =
      document.activeElement?.matches("body, :disabled") &&
      !document.querySelector("[role=dialog]");
    if (isLost) scroller.current!.focus({ preventScroll: true });
  });
  useImperativeHandle(ref, () => ({
    focus: () => scroller.current!.focus({ preventScroll: true }),
    show: (index) => down.moveTo(index * rowHeight),
    revealRow: down.reveal,
    revealColumn: across.reveal,
    selectColumn: selection.selectColumn,
    topIndex: () => down.seen.start,
    scrollLeft(left) {
      if (left !== undefined) scroller.current!.scrollTo({ left });
      return scroller.current!.scrollLeft;
    },
  }));

  const input = gridInput({
    rows,
    columns,
    selection,
    actions,
    down,
    across,
    onOpen,
    onCopy,
    onJump,
  });

  const first = Math.max(rows.start, down.seen.start - OVERSCAN);
  const sampled =
    list.error && !list.page
      ? []
      : Array.from(
          { length: Math.max(0, Math.min(rows.end, down.seen.end + OVERSCAN) - first) },
          (_, i) => first + i,
        );
  const isDrawn =
    sampled.includes(active.row) &&
    list.rowAt(active.row) &&
    across.slots.some(({ index }) => index === active.column);
  const sizes = {
    "--row": `${rowHeight}px`,
    "--header": `${HEADER_HEIGHT}px`,
    "--gutter": `${gutter}px`,
    "--width": `${across.width}px`,
  };

  return (
    <div
      ref={scroller}
      role="grid"
      aria-label={label}
      aria-rowcount={numbered ? total + 1 : -1}
      aria-colcount={columns.length + 1}
      aria-activedescendant={isDrawn ? cellId(active) : undefined}
      aria-busy={list.loading && !list.page}
      aria-readonly
      aria-multiselectable
      data-wraps={wraps || undefined}
      tabIndex={0}
      className={styles.grid}
      style={sizes as CSSProperties}
      onScroll={down.onScroll}
      onKeyDown={input.onKeyDown}
    >
      <GridHeader slots={across.slots} actions={actions} />
      <div className={styles.body} style={{ height: down.height }} {...input.mouse}>
        {sampled.map((index) => (
          <GridRow
            key={index}
            index={index}
            top={down.topOf(index)}
            position={index + (before ?? -rows.start) + 1}
            numbered={numbered}
            slots={across.slots}
            row={list.rowAt(index)}
            isNew={!!follow?.fresh.has(list.rowAt(index)?.cursor ?? "")}
            {...(block &&
              index >= block.top &&
              index <= block.bottom && { from: block.left, to: block.right })}
            activeColumn={active.row === index ? active.column : undefined}
          />
        ))}
        {extent !== rows && down.seen.end + OVERSCAN > rows.end && !list.error && !list.stopped && (
          <div aria-hidden className={styles.cap} style={{ top: down.topOf(rows.end) }}>
            <span>
              {!list.hasBottom
                ? "Loading…"
                : follow?.newestFirst === false
                  ? "New rows come here"
                  : "End of the rows"}
            </span>
          </div>
        )}
      </div>
    </div>
  );
}
