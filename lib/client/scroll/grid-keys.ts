export interface Position {
  row: number;
  column: number;
}

/** The cell that a key leads to, not yet kept within bounds; or an end of the list; or null for any other key. */
export function moveFor(
  key: string,
  control: boolean,
  { row, column }: Position,
  rowsInSight: number,
): Position | "top" | "end" | null {
  const moves: Record<string, Position | "top" | "end"> = {
    ArrowUp: control ? "top" : { row: row - 1, column },
    ArrowDown: control ? "end" : { row: row + 1, column },
    ArrowLeft: { row, column: column - 1 },
    ArrowRight: { row, column: column + 1 },
    PageUp: { row: row - rowsInSight, column },
    PageDown: { row: row + rowsInSight, column },
    Home: control ? "top" : { row, column: 0 },
    End: control ? "end" : { row, column: Infinity },
  };
  return moves[key] ?? null;
}

/** A rectangle of cells. Each edge is inside it. */
export interface Block {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export function blockBetween(one: Position, other: Position): Block {
  return {
    top: Math.min(one.row, other.row),
    bottom: Math.max(one.row, other.row),
    left: Math.min(one.column, other.column),
    right: Math.max(one.column, other.column),
  };
}
