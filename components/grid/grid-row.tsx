import { memo, type ReactNode } from "react";
import type { ColumnInfo, Row } from "@/lib/client/api";
import { cellText } from "@/lib/client/cells";
import styles from "./grid.module.css";

/** Longer text may be cut off by its column, so it gets a tooltip. */
const ALWAYS_FITS = 6;

interface Props {
  index: number;
  top: number;
  columns: ColumnInfo[];
  row: Row;
}

export const GridRow = memo(function GridRow({ index, top, columns, row }: Props): ReactNode {
  return (
    <div role="row" aria-rowindex={index + 2} className={styles.row} style={{ top }}>
      {columns.map((column) => {
        const { kind, text } = cellText(row[column.name], column);
        return (
          <div
            key={column.name}
            role="gridcell"
            data-kind={kind}
            title={text.length > ALWAYS_FITS ? text : undefined}
          >
            {text}
          </div>
        );
      })}
    </div>
  );
});
