import type { RefObject } from "react";
import type { ColumnInfo } from "@/lib/client/api/types";
import type { List } from "@/lib/client/hooks/use-list";
import type { Pages } from "@/lib/client/hooks/use-pages";
import type { Selection } from "@/lib/client/hooks/use-selection";
import type { UrlState } from "@/lib/client/hooks/use-url-state";
import { withPlace } from "@/lib/client/url-state/query-string";
import type { GridHandle } from "../grid/grid";
import type { Jumps } from "../jump/jump-menu";

interface View {
  columns: Pick<ColumnInfo, "name">[];
  /** Set when the rows are shown a page at a time. */
  pages: Pages | undefined;
  urlState: UrlState;
  total: number | undefined;
}

/** The ways in which menus, the palette and the row panel move the grid's active cell. */
export function useGridMoves(
  grid: RefObject<GridHandle | null>,
  list: List,
  { active, activate }: Selection,
  { columns, pages, urlState: { go, current }, total }: View,
): { goToColumn(name: string): void; stepRow(by: number): void; jumps: Jumps } {
  function goToColumn(wanted: string): void {
    const column = columns.findIndex(({ name }) => name === wanted);
    activate({ ...active, column });
    grid.current!.revealColumn(column);
    grid.current!.focus();
  }
  function stepRow(by: number): void {
    const row = active.row + by;
    if (!list.rowAt(row)) return;
    activate({ ...active, row });
    if (pages && (row < pages.rows.start || row >= pages.rows.end)) pages.show(row);
    else grid.current!.revealRow(row);
  }
  function showRow(index: number): void {
    activate({ ...active, row: index });
    if (pages) pages.show(index);
    else grid.current!.show(index);
  }
  const jumps: Jumps = {
    toView: go,
    toEdge(edge) {
      if (edge === "top" ? list.hasTop : list.hasBottom)
        showRow(edge === "top" ? list.extent.start : list.extent.end - 1);
      else go(withPlace(current(), edge === "top" ? {} : { percent: 100 }));
    },
    toRow:
      list.reachesAll && list.sure && total
        ? (number) => showRow(number - 1 - list.before!)
        : undefined,
  };
  return { goToColumn, stepRow, jumps };
}
