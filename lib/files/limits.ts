import { amount } from "../amounts";
import { Failure } from "../failure";

export const MAX_CELL_CHARACTERS = 10_000_000;
export const MAX_ROW_CHARACTERS = 16_000_000;
/** SQLite allows 2,000, and a page's statement adds some of its own. */
export const MAX_COLUMNS = 1900;
export const MAX_NESTING = 100;

/** A fault in a file. */
export function broken(line: number, reason: string): Failure {
  return new Failure("invalid", `line ${line}: ${reason}`);
}

export function checkColumns(count: number, line: number): void {
  if (count > MAX_COLUMNS)
    throw broken(line, `there are over ${amount(MAX_COLUMNS, "column")}, which is the limit.`);
}

export function checkCell(text: string, line: number): void {
  if (text.length > MAX_CELL_CHARACTERS)
    throw broken(line, `a cell is over the limit of ${amount(MAX_CELL_CHARACTERS, "character")}.`);
}
