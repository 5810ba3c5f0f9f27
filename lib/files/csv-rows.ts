/** Papa Parse, on a piece of a file. */
import Papa from "papaparse";

export interface Syntax {
  delimiter: string;
  ending: string;
  quotes: boolean;
  /** Whether a space after a delimiter belongs to it, unless a quote follows at once. */
  padded: boolean;
}

export interface RawRow {
  /** An empty cell is null, unless it was quoted. */
  cells: (string | null)[];
  start: number;
  end: number;
  fault?: "unclosed" | "stray";
}

/** A noncharacter, which stands in for the quote when there is none. */
const NO_QUOTE = "\uFFFF";

/** Gives the characters used. Unless this is the last piece, a row with no line end is left for the next. */
export function splitRows(
  text: string,
  last: boolean,
  syntax: Syntax,
  onRow: (row: RawRow) => void,
): number {
  const { delimiter, ending, quotes } = syntax;
  let start = 0;
  const parser = new Papa.Parser({
    delimiter,
    newline: ending as "\n",
    quoteChar: quotes ? '"' : NO_QUOTE,
    step({ data, errors, meta }) {
      const [cells] = data as [string[]];
      const row: RawRow = { cells, start, end: meta.cursor };
      if (errors[0]) row.fault = errors[0].code === "MissingQuotes" ? "unclosed" : "stray";
      else finish(row, text, syntax);
      start = row.end;
      if (row.end > row.start) onRow(row);
    },
  });
  parser.parse(text, 0, !last);
  return start;
}

/** The parser does not tell which cells were quoted, and leaves the CR of a CRLF on a last cell that was not. */
function finish(
  { cells, start, end }: RawRow,
  text: string,
  { delimiter, quotes, padded }: Syntax,
): void {
  const final = cells.length - 1;
  const lastCell = cells[final]!;
  const endsInCr = lastCell.endsWith("\r");
  if (!padded && !endsInCr && !cells.includes("")) return;
  const mayBeQuoted = quotes && text.slice(start, end).includes('"');
  for (let i = 0, at = start; i <= final; i++) {
    const cell = cells[i]!;
    const isQuoted = mayBeQuoted && text[at] === '"';
    if (isQuoted) {
      const doubled = cell.includes('"') ? cell.split('"').length - 1 : 0;
      at = text.indexOf(delimiter, at + cell.length + doubled + 2) + delimiter.length;
      continue;
    }
    at += cell.length + delimiter.length;
    const from = padded && i > 0 && cell[0] === " " ? 1 : 0;
    cells[i] = cell.slice(from, i === final && endsInCr ? -1 : undefined) || null;
  }
}

export function isBlank(cell: string | null): boolean {
  return cell === null || cell.trim() === "";
}
