import type { Column } from "@/lib/client/columns";
import type { SortItem } from "@/lib/names";
import { ArrowDown, ArrowUp, KeyRound } from "lucide-react";
import { memo, type PointerEvent, type ReactNode } from "react";
import styles from "./grid.module.css";
import type { Slot } from "./use-column-scroll";

export interface ColumnActions {
  sorted: SortItem[];
  /** With `add`, the columns already sorted by stay. */
  sort(column: Column, add: boolean): void;
  resize(column: Column, width: number): void;
  menu(column: Column): ReactNode;
}

export const GridHeader = memo(function GridHeader({
  slots,
  actions,
}: {
  slots: Slot[];
  actions: ColumnActions;
}): ReactNode {
  return (
    <div role="row" aria-rowindex={1} className={styles.header}>
      <div role="columnheader" aria-colindex={1} className={styles.gutter}>
        <span className="unseen">Row</span>
      </div>
      {slots.map(({ index, column, left }) => {
        const rank = actions.sorted.findIndex(({ name }) => name === column.name);
        const descending = actions.sorted[rank]?.descending;
        const Arrow = descending ? ArrowDown : ArrowUp;
        return (
          <div
            key={column.name}
            role="columnheader"
            aria-label={column.name}
            aria-colindex={index + 2}
            aria-sort={rank < 0 ? undefined : descending ? "descending" : "ascending"}
            data-kind={column.kind}
            style={{ left, width: column.width }}
          >
            <button
              className={styles.name}
              tabIndex={-1}
              disabled={!column.sortable}
              title={`${column.name}: ${column.type || "no type"}. ${column.sortable ? "Click to sort, Shift-click to add to the sort." : "It cannot be sorted."}`}
              onClick={(event) => actions.sort(column, event.shiftKey)}
            >
              {column.isKey && <KeyRound size={12} />}
              <span>{column.name}</span>
              {rank >= 0 && <Arrow size={13} />}
              {rank >= 0 && actions.sorted.length > 1 && <small aria-hidden>{rank + 1}</small>}
            </button>
            {actions.menu(column)}
            <span
              aria-hidden
              className={styles.handle}
              onPointerDown={(event) =>
                drag(event, (by) => actions.resize(column, column.width + by))
              }
            />
          </div>
        );
      })}
    </div>
  );
});

function drag(event: PointerEvent<HTMLElement>, onMove: (by: number) => void): void {
  const handle: HTMLElement = event.currentTarget;
  const start = event.clientX;
  const dragging = new AbortController();
  const { signal } = dragging;
  event.preventDefault();
  handle.setPointerCapture(event.pointerId);
  handle.addEventListener("pointermove", ({ clientX }) => onMove(clientX - start), { signal });
  handle.addEventListener("lostpointercapture", () => dragging.abort(), { signal });
}
