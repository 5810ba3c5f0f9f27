import { formatNumber } from "@/lib/amounts";
import type { Column } from "@/lib/client/columns";
import { moveFor, type Position } from "@/lib/client/grid-keys";
import type { List } from "@/lib/client/use-list";
import type { Pages } from "@/lib/client/use-pages";
import { useRowsInSight } from "@/lib/client/use-rows-in-sight";
import type { Spot } from "@/lib/client/use-view";
import {
  useEffect,
  useImperativeHandle,
  useRef,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  type Ref,
} from "react";
import { GridHeader, type ColumnActions } from "./grid-header";
import { cellId, GridRow } from "./grid-row";
import styles from "./grid.module.css";
import { useColumnScroll } from "./use-column-scroll";
import { HEADER_HEIGHT, ROW_HEIGHT, useRowScroll } from "./use-row-scroll";

const OVERSCAN = 12;
/** Drawn while a list's first rows are on their way. */
const PLACEHOLDERS = { start: 0, end: 14 };
const WIDEN_BY = 40;

export interface GridHandle {
  focus(): void;
  /** Scrolls a row to the top. */
  show(index: number): void;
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
  active: Position;
  actions: ColumnActions;
  onActivate(position: Position): void;
  onOpen(): void;
  onJump(to: "top" | "end"): void;
  onRest(spot: Spot): void;
}

export function Grid({
  ref,
  label,
  columns,
  list,
  pages,
  total,
  pixels,
  active,
  actions,
  onActivate,
  onOpen,
  onJump,
  onRest,
}: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { session, before } = list;
  const { rows: page, turned } = pages ?? {};
  const opens = !list.page && !list.error && list.extent.start === list.extent.end;
  const rows = page ?? (opens ? PLACEHOLDERS : list.extent);
  const isEmpty = rows.end === rows.start && list.page !== undefined;
  // A last line says whether more is to come.
  const extent = page || isEmpty ? rows : { start: rows.start, end: rows.end + 1 };
  const opening = turned ? turned.row * ROW_HEIGHT : session.opensAtEnd ? Infinity : pixels;
  const down = useRowScroll(scroller, `${session.id} ${turned?.count}`, extent, opening);
  const numbered = total !== undefined && before !== undefined;
  const gutter = total === undefined ? 30 : 42 + formatNumber(total).length * 7;
  const across = useColumnScroll(scroller, columns, gutter);

  const wanted = page ?? down.seen;
  useRowsInSight(list, wanted.start, wanted.end, !page);

  const topIndex = Math.round(down.position / ROW_HEIGHT);
  const cursor = down.moved ? list.rowAt(topIndex)?.cursor : undefined;
  const number = before === undefined ? undefined : topIndex + before + 1;
  const past = Math.round(down.position - topIndex * ROW_HEIGHT);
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
    show: (index) => down.moveTo(index * ROW_HEIGHT),
  }));

  function onKeyDown(event: KeyboardEvent): void {
    // Keys come from the grid or from a header that was clicked; those from a menu only bubble through.
    const target = event.target as HTMLElement;
    const presses = target !== event.currentTarget && event.key === "Enter";
    if (!event.currentTarget.contains(target) || presses || event.altKey) return;
    const control = event.ctrlKey || event.metaKey;
    // After scrolling away from the active cell, the keys go on from the rows in sight.
    const inSight = active.row >= down.seen.start - 1 && active.row <= down.seen.end;
    const from = inSight ? active : { ...active, row: topIndex };
    const move = moveFor(event.key, control, from, down.fits);
    const column = columns[active.column];
    if (typeof move === "string") onJump(move);
    else if (move) {
      const row = Math.max(rows.start, Math.min(move.row, rows.end - 1));
      const to = { row, column: Math.max(0, Math.min(move.column, columns.length - 1)) };
      onActivate(to);
      if (event.key.startsWith("Page")) down.moveTo(down.position + (row - from.row) * ROW_HEIGHT);
      else down.reveal(row);
      if (to.column !== active.column) across.reveal(to.column);
    } else if (control || !column) return;
    else if (event.key === "Enter") {
      onActivate(from);
      onOpen();
    } else if (event.key.toLowerCase() === "s" && column.sortable)
      actions.sort(column, event.shiftKey);
    else if (event.key === "m")
      event.currentTarget
        .querySelector<HTMLElement>(`[aria-colindex="${active.column + 2}"] [aria-haspopup]`)
        ?.click();
    else if (event.key === "+" || event.key === "-")
      actions.resize(column, column.width + (event.key === "+" ? WIDEN_BY : -WIDEN_BY));
    else return;
    event.preventDefault();
    if (move) scroller.current!.focus({ preventScroll: true });
  }

  /** One handler for all the cells, so that a row renders only when its own content changes. */
  function onPointer(event: MouseEvent): void {
    const target = event.target as HTMLElement;
    const row = target.closest<HTMLElement>("[data-row]")?.dataset.row;
    if (row === undefined || target.closest("a")) return;
    const column = target.closest<HTMLElement>("[data-column]")?.dataset.column;
    onActivate({ row: Number(row), column: column === undefined ? active.column : Number(column) });
    if (event.type === "dblclick" || column === undefined) onOpen();
  }

  const first = Math.max(rows.start, down.seen.start - OVERSCAN);
  const drawn =
    list.error && !list.page
      ? []
      : Array.from(
          { length: Math.max(0, Math.min(rows.end, down.seen.end + OVERSCAN) - first) },
          (_, i) => first + i,
        );
  const isDrawn =
    drawn.includes(active.row) &&
    list.rowAt(active.row) &&
    across.slots.some(({ index }) => index === active.column);
  const sizes = {
    "--row": `${ROW_HEIGHT}px`,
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
      tabIndex={0}
      className={styles.grid}
      style={sizes as CSSProperties}
      onScroll={down.onScroll}
      onKeyDown={onKeyDown}
    >
      <GridHeader slots={across.slots} actions={actions} />
      <div
        className={styles.body}
        style={{ height: down.height }}
        onClick={onPointer}
        onDoubleClick={onPointer}
      >
        {drawn.map((index) => (
          <GridRow
            key={index}
            index={index}
            top={down.topOf(index)}
            position={index + (before ?? -rows.start) + 1}
            numbered={numbered}
            slots={across.slots}
            row={list.rowAt(index)}
            activeColumn={active.row === index ? active.column : undefined}
          />
        ))}
        {extent !== rows && down.seen.end + OVERSCAN > rows.end && !list.error && (
          <div aria-hidden className={styles.cap} style={{ top: down.topOf(rows.end) }}>
            <span>{list.hasBottom ? "End of the rows" : "Loading…"}</span>
          </div>
        )}
      </div>
    </div>
  );
}
