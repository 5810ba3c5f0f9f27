/** What keys and the mouse do in the grid. There is one handler for all the cells, so that a row renders only when it changes. */
import type { DOMAttributes, KeyboardEvent, MouseEvent } from "react";
import type { Column } from "@/lib/client/cells/columns";
import type { Selection } from "@/lib/client/hooks/use-selection";
import { moveFor, type Position } from "@/lib/client/scroll/grid-keys";
import type { IndexSpan } from "@/lib/client/scroll/steps";
import type { ColumnActions } from "./grid-header";
import type { ColumnScroll } from "./use-column-scroll";
import type { RowScroll } from "./use-row-scroll";

const WIDEN_BY = 40;

interface GridParts {
  /** The rows that can be moved to. */
  rows: IndexSpan;
  columns: Column[];
  selection: Selection;
  actions: ColumnActions;
  down: RowScroll;
  across: ColumnScroll;
  onOpen(): void;
  onCopy(): void;
  onJump(to: "top" | "end"): void;
}

export function gridInput(parts: GridParts): {
  onKeyDown(event: KeyboardEvent<HTMLElement>): void;
  mouse: DOMAttributes<HTMLElement>;
} {
  return {
    onKeyDown(event) {
      // Keys come from the grid or from a header that was clicked; those from a menu only bubble through.
      const target = event.target as HTMLElement;
      const presses = target !== event.currentTarget && ["Enter", " "].includes(event.key);
      if (!event.currentTarget.contains(target) || presses) return;
      if (move(event, parts) || select(event, parts) || actOnColumn(event, parts))
        event.preventDefault();
    },
    mouse: mouseHandlers(parts),
  };
}

// Each of the next three returns whether the key was one of its own.

function move(
  event: KeyboardEvent<HTMLElement>,
  { rows, columns, selection, down, across, onOpen, onJump }: GridParts,
): boolean {
  if (event.altKey) return false;
  const { active } = selection;
  const control = event.ctrlKey || event.metaKey;
  // After scrolling away from the active cell, the keys go on from the rows in sight.
  const inSight = active.row >= down.seen.start - 1 && active.row <= down.seen.end;
  const from = inSight ? active : { ...active, row: down.topIndex };
  if (event.key === "Enter" && !control) {
    selection.activate(from);
    onOpen();
    return true;
  }
  const wanted = moveFor(event.key, control, from, down.fits);
  if (!wanted) return false;
  event.currentTarget.focus({ preventScroll: true });
  if (typeof wanted === "string") {
    onJump(wanted);
    return true;
  }
  const to = {
    row: Math.max(rows.start, Math.min(wanted.row, rows.end - 1)),
    column: Math.max(0, Math.min(wanted.column, columns.length - 1)),
  };
  if (event.shiftKey) selection.extend(to);
  else selection.activate(to);
  if (event.key.startsWith("Page")) down.moveBy(to.row - from.row);
  else down.reveal(to.row);
  if (to.column !== active.column) across.reveal(to.column);
  return true;
}

function select(
  { key, ctrlKey, metaKey, shiftKey }: KeyboardEvent,
  { selection, onCopy }: GridParts,
): boolean {
  const control = ctrlKey || metaKey;
  if (control && key === "c") onCopy();
  else if (control && key === "a") selection.widen("all");
  else if (key === " " && (control || shiftKey)) selection.widen(control ? "columns" : "rows");
  else if (key === "Escape" && selection.block) selection.activate(selection.active);
  else return false;
  return true;
}

function actOnColumn(
  event: KeyboardEvent,
  { columns, selection, actions, across }: GridParts,
): boolean {
  const { key } = event;
  const { active } = selection;
  const column = columns[active.column];
  if (!column || event.ctrlKey || event.metaKey || event.altKey) return false;
  if (key.toLowerCase() === "s" && column.sortable) actions.sort(column, event.shiftKey);
  else if (key === "m")
    event.currentTarget
      .querySelector<HTMLElement>(`[aria-colindex="${active.column + 2}"] [aria-haspopup]`)
      ?.click();
  else if (key === "+" || key === "-")
    actions.resize(column, column.width + (key === "+" ? WIDEN_BY : -WIDEN_BY));
  else if (key === "f") actions.fit(column);
  else if (key === "<" || key === ">") {
    const to = active.column + (key === "<" ? -1 : 1);
    if (!columns[to]) return true;
    actions.move(column.name, to);
    selection.activate({ ...active, column: to });
    across.reveal(to);
  } else return false;
  return true;
}

function mouseHandlers({ selection, down, across, onOpen }: GridParts): DOMAttributes<HTMLElement> {
  const { active } = selection;
  function cellAt(event: MouseEvent): { at: Position; inGutter: boolean; onLink: boolean } | null {
    const target = event.target as HTMLElement;
    const row = target.closest<HTMLElement>("[data-row]")?.dataset.row;
    const column = target.closest<HTMLElement>("[data-column]")?.dataset.column;
    if (row === undefined) return null;
    return {
      at: { row: Number(row), column: Number(column ?? active.column) },
      inGutter: column === undefined,
      onLink: !!target.closest("a"),
    };
  }
  return {
    onMouseDown(event) {
      const cell = cellAt(event);
      if (!cell || cell.onLink || event.button !== 0) return;
      if (event.shiftKey) selection.extend(cell.at, cell.inGutter);
      else selection.activate(cell.at);
      // A drag that began elsewhere, as on a scrollbar or a column's edge, selects nothing.
      const { dataset } = event.currentTarget;
      dataset.dragging = cell.inGutter ? "rows" : "cells";
      window.addEventListener("mouseup", () => delete dataset.dragging, { once: true });
    },
    onMouseMove(event) {
      const { dragging } = event.currentTarget.dataset;
      const at = dragging && cellAt(event)?.at;
      if (!at || (at.row === active.row && at.column === active.column)) return;
      selection.extend(at, dragging === "rows");
      // Showing one row beyond the pointer lets a drag go on past the edge.
      down.reveal(at.row + Math.sign(at.row - active.row));
      if (at.column !== active.column) across.reveal(at.column);
    },
    onClick: (event) => cellAt(event)?.inGutter && !event.shiftKey && !selection.block && onOpen(),
    onDoubleClick: (event) => cellAt(event)?.onLink === false && !event.shiftKey && onOpen(),
  };
}
