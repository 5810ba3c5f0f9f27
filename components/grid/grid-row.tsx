import { Maximize2 } from "lucide-react";
import { memo, type ReactNode } from "react";
import type { Row } from "@/lib/client/api/types";
import type { Position } from "@/lib/client/scroll/grid-keys";
import { formatNumber } from "@/lib/shared/amounts";
import styles from "./grid.module.css";
import type { Slot } from "./use-column-scroll";
import { Value } from "./value";

interface Props {
  index: number;
  top: number;
  /** From 1. It is the row's number if that is known. */
  position: number;
  numbered: boolean;
  slots: Slot[];
  /** Missing while it is on its way. */
  row: Row | undefined;
  /** Whether Follow brought it in a moment ago. */
  isNew: boolean;
  activeColumn: number | undefined;
  /** Its first and last selected column, if it lies in a selected block. */
  from?: number;
  to?: number;
}

export function cellId({ row, column }: Position): string {
  return `cell_${row}_${column}`;
}

export const GridRow = memo(function GridRow({
  index,
  top,
  position,
  numbered,
  slots,
  row,
  isNew,
  activeColumn,
  from = Infinity,
  to = -Infinity,
}: Props): ReactNode {
  const label = <span>{numbered && formatNumber(position)}</span>;
  if (!row) {
    return (
      <div aria-hidden className={`${styles.row} ${styles.waiting}`} style={{ top }}>
        <div className={styles.gutter}>{label}</div>
        {slots.map(({ index: at, style }) => (
          <div key={at} style={style} />
        ))}
      </div>
    );
  }
  return (
    <div
      role="row"
      aria-rowindex={position + 1}
      aria-selected={activeColumn !== undefined}
      data-row={index}
      data-new={isNew || undefined}
      className={styles.row}
      style={{ top }}
    >
      <div role="rowheader" aria-colindex={1} className={styles.gutter}>
        <button tabIndex={-1} aria-label="Show details">
          <Maximize2 size={12} />
        </button>
        {label}
      </div>
      {slots.map(({ index: at, column, style }) => (
        <div
          key={at}
          id={at === activeColumn ? cellId({ row: index, column: at }) : undefined}
          role="gridcell"
          aria-colindex={at + 2}
          aria-selected={(at >= from && at <= to) || undefined}
          data-column={at}
          style={style}
        >
          <Value row={row} column={column} tabIndex={-1} />
        </div>
      ))}
    </div>
  );
});
