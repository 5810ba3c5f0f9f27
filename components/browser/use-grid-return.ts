import type { RefObject } from "react";
import type { Counter } from "@/lib/client/hooks/use-count";
import type { List } from "@/lib/client/hooks/use-list";
import { useReturn } from "@/lib/client/hooks/use-return";
import type { Selection } from "@/lib/client/hooks/use-selection";
import type { GridHandle } from "../grid/grid";
import type { Columns } from "./use-columns";

/** Brings back the widths, the sideways scroll and the active cell on a return to a table, and after Back its count too. */
export function useGridReturn(
  grid: RefObject<GridHandle | null>,
  counter: Counter,
  columns: Columns,
  list: List,
  { active, activateRow }: Selection,
): void {
  useReturn(
    () => ({
      count: counter.total,
      landmarks: counter.landmarks,
      widths: columns.all.map(({ name, width }) => [name, width] as const),
      left: grid.current!.scrollLeft(),
      cursor: list.rowAt(active.row)?.cursor,
      column: active.column,
    }),
    ({ count, landmarks, widths, left, cursor, column }, byHistory) => {
      if (count && byHistory) counter.restore(count, landmarks);
      columns.setWidths(new Map(widths));
      activateRow(cursor, column);
      requestAnimationFrame(() => grid.current?.scrollLeft(left));
    },
  );
}
