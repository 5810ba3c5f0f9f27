import { ArrowDown, ArrowUp, KeyRound, Pin } from "lucide-react";
import { memo, useState, type PointerEvent, type ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";
import type { SortItem } from "@/lib/schema/names";
import styles from "./grid.module.css";
import type { Slot } from "./use-column-scroll";

export interface ColumnActions {
  sorted: SortItem[];
  /** With `add`, the columns already sorted by stay. */
  sort(column: Column, add: boolean): void;
  resize(column: Column, width: number): void;
  /** Makes it as wide as its values in memory. */
  fit(column: Column): void;
  /** Moves the column of this name to an index among those shown. */
  move(name: string, to: number): void;
  pinned: string[];
  menu(column: Column): ReactNode;
}

const DRAGGED = "application/x-rowseek-column";

export const GridHeader = memo(function GridHeader({
  slots,
  actions,
}: {
  slots: Slot[];
  actions: ColumnActions;
}): ReactNode {
  const [dragged, setDragged] = useState<{ from: number; over: number }>();
  const side =
    dragged && dragged.over !== dragged.from && (dragged.over < dragged.from ? "before" : "after");
  return (
    <div role="row" aria-rowindex={1} className={styles.header}>
      <div role="columnheader" aria-colindex={1} className={styles.gutter}>
        <span className="unseen">Row</span>
      </div>
      {slots.map(({ index, column, style }) => {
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
            data-kind={column.isLabelled ? undefined : column.kind}
            style={style}
            onDragOver={(event) =>
              event.dataTransfer.types.includes(DRAGGED) && event.preventDefault()
            }
            data-drop={(dragged?.over === index && side) || undefined}
            onDragEnter={() => setDragged(dragged && { ...dragged, over: index })}
            onDragEnd={() => setDragged(undefined)}
            onDrop={(event) => {
              setDragged(undefined);
              actions.move(event.dataTransfer.getData(DRAGGED), index);
            }}
          >
            <button
              className={styles.name}
              tabIndex={-1}
              aria-disabled={!column.sortable}
              draggable
              onDragStart={(event) => {
                event.dataTransfer.setData(DRAGGED, column.name);
                setDragged({ from: index, over: index });
              }}
              title={`${column.name}: ${column.type || "no type"}. ${column.sortable ? "Click to sort, Shift-click to add to the sort." : "It cannot be sorted."}`}
              onClick={(event) => column.sortable && actions.sort(column, event.shiftKey)}
            >
              {column.isKey ? (
                <KeyRound size={12} />
              ) : (
                actions.pinned.includes(column.name) && <Pin size={12} />
              )}
              <span dir="auto">{column.name}</span>
              {rank >= 0 && <Arrow size={13} />}
              {rank >= 0 && actions.sorted.length > 1 && <small aria-hidden>{rank + 1}</small>}
            </button>
            {actions.menu(column)}
            <span
              aria-hidden
              className={styles.handle}
              onDoubleClick={() => actions.fit(column)}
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
