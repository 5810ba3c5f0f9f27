import { amount } from "@/lib/shared/amounts";
import { Failure } from "@/lib/shared/failure";

export const MAX_CELL_CHARACTERS = 10_000_000;
export const MAX_ROW_CHARACTERS = 16_000_000;
/** SQLite allows 2,000, and a page's statement adds some of its own. */
export const MAX_COLUMNS = 1900;
export const MAX_NESTING = 100;

/** Makes the error for a fault at one line of a file. */
export function faultAtLine(line: number, reason: string): Failure {
  return new Failure("invalid", `line ${line}: ${reason}`);
}

export function checkColumns(count: number, line: number): void {
  if (count > MAX_COLUMNS)
    throw faultAtLine(line, `there are over ${amount(MAX_COLUMNS, "column")}, which is the limit.`);
}

export function checkCell(text: string, line: number): void {
  if (text.length > MAX_CELL_CHARACTERS)
    throw faultAtLine(
      line,
      `a cell is over the limit of ${amount(MAX_CELL_CHARACTERS, "character")}.`,
    );
}
