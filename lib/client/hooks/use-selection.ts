import { useState } from "react";
import { blockBetween, type Block, type Position } from "../scroll/grid-keys";
import type { ScrollSession } from "../scroll/session";
import type { List } from "./use-list";

export interface Selection {
  active: Position;
  /** Set when more than the active cell is selected. */
  block: Block | undefined;
  activate(position: Position): void;
  /** Selects from where the selection began to this cell, which becomes the active one. */
  extend(position: Position, wholeRows?: boolean): void;
  /** Widens the selection to its whole rows, to its columns' cells that are in memory, or to both. */
  widen(to: "rows" | "columns" | "all"): void;
  selectColumn(column: number): void;
  /** Selects a cell in the row with this cursor, once that has been read. */
  activateRow(cursor: string | undefined, column: number): void;
  /** Ties the selection to its rows through a refresh, from which they may come back at other indexes. */
  holdRows(): void;
}

interface Chosen extends Position {
  session?: ScrollSession;
  cursor?: string;
  anchor?: Position;
  block?: Block;
  /** The list as it was before a refresh. */
  held?: List;
}

/** The cells that are selected. After a jump that is one, in the row that the list opened at. */
export function useSelection(list: List, columns: number): Selection {
  const { session, inMemory } = list;
  const [chosen, setChosen] = useState<Chosen>({ row: 0, column: 0 });
  const isCurrent = chosen.session === session;
  const found =
    (isCurrent || !chosen.session) && chosen.cursor ? list.indexOf(chosen.cursor) : undefined;
  if (found !== undefined && !list.loading)
    setChosen({ ...carriedOver(chosen, found, list), session });
  const opening = session.opensAtEnd ? session.high - 1 : 0;
  const active = {
    row: found ?? (isCurrent ? chosen.row : opening),
    column: Math.min(chosen.column, columns - 1),
  };
  const { anchor = active, block } = isCurrent ? chosen : {};

  const across = { left: 0, right: columns - 1 };
  const down = { top: inMemory.start, bottom: inMemory.end - 1 };
  /** What is selected during a refresh is held too. */
  function choose(cells: Chosen, holds = list.isOutdated): void {
    const hold = holds && { cursor: list.rowAt(cells.row)?.cursor, held: list };
    setChosen({ ...cells, ...hold, session });
  }
  function select(at: Position, cells: Block): void {
    const isSeveral =
      cells.bottom >= cells.top && (cells.bottom > cells.top || cells.right > cells.left);
    choose({ ...at, anchor, block: isSeveral ? cells : undefined });
  }
  return {
    active,
    block,
    activate: (position) => choose(position),
    extend: (position, wholeRows) =>
      select(position, { ...blockBetween(anchor, position), ...(wholeRows && across) }),
    widen: (to) =>
      select(active, {
        ...(block ?? blockBetween(active, active)),
        ...(to !== "columns" && across),
        ...(to !== "rows" && down),
      }),
    selectColumn: (column) =>
      select({ ...active, column }, { ...down, left: column, right: column }),
    activateRow: (cursor, column) => setChosen({ row: 0, column, cursor }),
    holdRows: () => choose({ ...active, anchor, block }, true),
  };
}

/** Finds a selection's rows in a list that has been read anew. `found` is where its active row is now. */
function carriedOver(
  { row, column, anchor, block, held }: Chosen,
  found: number,
  list: List,
): Chosen {
  if (!held || !anchor || !block) return { row: found, column };
  const shift = found - row;
  /** An edge whose row has gone moves towards the active row. One that is not in memory keeps its distance from it. */
  function edge(from: number): number {
    for (let at = from; at !== row; at += Math.sign(row - from)) {
      const cursor = held!.rowAt(at)?.cursor;
      const index = cursor === undefined ? undefined : list.indexOf(cursor);
      if (index !== undefined) return index;
      const { start, end, hasPrev, hasNext } = list.loaded;
      const isUnread = (at + shift < start && hasPrev) || (at + shift >= end && hasNext);
      if (cursor === undefined || isUnread) return at + shift;
    }
    return found;
  }
  const [top, bottom] = [edge(block.top), edge(block.bottom)];
  return {
    row: found,
    column,
    anchor: { ...anchor, row: edge(anchor.row) },
    block: { ...block, top: Math.min(top, bottom), bottom: Math.max(top, bottom) },
  };
}
