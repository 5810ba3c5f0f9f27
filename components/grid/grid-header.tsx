import type { ReactNode } from "react";
import type { ColumnInfo } from "@/lib/client/api";
import { isNumeric } from "@/lib/client/cells";
import type { SortItem } from "@/lib/names";
import styles from "./grid.module.css";

interface Props {
  columns: ColumnInfo[];
  sort: SortItem[];
  onSort(column: string): void;
}

export function GridHeader({ columns, sort, onSort }: Props): ReactNode {
  return (
    <div role="row" aria-rowindex={1} className={styles.header}>
      {columns.map((column) => {
        const sorted = sort.find(({ name }) => name === column.name);
        return (
          <div
            key={column.name}
            role="columnheader"
            aria-sort={sorted && (sorted.descending ? "descending" : "ascending")}
            data-kind={isNumeric(column) ? "number" : undefined}
            title={`${column.name} ${column.type}${column.sortable ? "" : " (cannot be sorted)"}`}
          >
            <button disabled={!column.sortable} onClick={() => onSort(column.name)}>
              {column.name}
            </button>
          </div>
        );
      })}
    </div>
  );
}
