import { amount } from "../amounts";
import { DELIMITERS, holdsData, judgeHead, NO_DELIMITER } from "./csv-layout";
import { isBlank, splitRows, type RawRow, type Syntax } from "./csv-rows";
import { broken, checkCell, checkColumns, MAX_CELL_CHARACTERS, MAX_ROW_CHARACTERS } from "./limits";
import type { Lines } from "./lines";
import type { Layout, OnRow, Parser, ReadOptions } from "./types";
import { quoted } from "./words";

const FAULTS = {
  unclosed: "a quote in the row that begins here is never closed.",
  stray:
    "a quoted cell in the row that begins here has text after its closing quote, or is never closed.",
};

/** Reads CSV and its kin. */
export class CsvParser implements Parser {
  readonly layout: Layout = { names: [], delimiter: null, format: "CSV", notes: [] };
  private syntax: Syntax | undefined;
  /** Where every cell is quoted, `""` cannot be told from nothing. */
  private quotesAll = false;
  private emptyRows = 0;
  private shortRows = 0;

  constructor(
    private readonly options: ReadOptions,
    private readonly lines: Lines,
    private readonly onRow: OnRow,
  ) {}

  take(text: string, last: boolean): number {
    const from = this.syntax ? 0 : this.readHead(text, last);
    if (!this.syntax) return 0;
    const used = splitRows(text.slice(from), last, this.syntax, (row) =>
      this.accept(row, this.lines.at(from + row.start)),
    );
    if (last) {
      const { notes } = this.layout;
      if (this.emptyRows) notes.push(`Left out ${amount(this.emptyRows, "empty row")}.`);
      if (this.shortRows) notes.push(`Filled ${amount(this.shortRows, "short row")} with NULLs.`);
    }
    return from + used;
  }

  /** Gives the offset of the first row of data. Leaves the syntax unknown if it needs more text. */
  private readHead(text: string, last: boolean): number {
    const { layout, lines, options } = this;
    const { headerLine } = options;
    const { ending } = lines;
    const [declaration = "", declared] =
      /^"?sep=([^\r\n"])"?[,;\t|]*(?:\r\n?|\n)/i.exec(text) ?? [];
    const skipped = headerLine
      ? text.split(ending, headerLine - 1).map((line) => line + ending)
      : [];
    const from = Math.max(skipped.join("").length, declaration.length);
    const base = { ending, quotes: !options.plainQuotes, delimiter: options.delimiter ?? declared };
    const { syntax, rows, header } = judgeHead(
      text.slice(from),
      last,
      base,
      headerLine !== undefined,
    );
    const isAlone = header === rows.at(-1) && text.length <= MAX_ROW_CHARACTERS;
    if (!last && (!header || isAlone)) return 0;
    if (!header)
      throw broken(lines.at(from), headerLine ? "there is no header here." : "the file is empty.");

    const line = lines.at(from + header.start);
    this.checkSyntax(header, line);
    checkColumns(header.cells.length, line);
    this.syntax = syntax;
    layout.delimiter = syntax.delimiter[0]!;
    layout.format = formatOf(layout.delimiter);
    layout.names = header.cells.map((cell) => (headerLine === 0 ? "" : (cell ?? "")));
    const written = text.slice(from + header.start, from + header.end).trim();
    this.quotesAll =
      written ===
        header.cells
          .map((cell) => `"${(cell ?? "").replaceAll('"', '""')}"`)
          .join(syntax.delimiter) && header.cells.some((cell) => !/[",;|\t\r\n]/.test(cell ?? ""));
    if (headerLine === 0) return from + header.start;

    const title = rows.find((row) => row.start < header.start && !row.cells.every(isBlank));
    if (title) {
      const above = quoted(title.cells.find((cell) => !isBlank(cell))!);
      layout.notes.push(
        `The header is on line ${line}. Left out what is above it, from ${above} (--header-line).`,
      );
    } else if (headerLine === undefined && holdsData(header)) {
      layout.notes.push(
        `Line ${line} was taken for the header, but looks like data. If it is, give --header-line 0.`,
      );
    }
    return from + header.end;
  }

  private accept(row: RawRow, line: number): void {
    const { cells } = row;
    const width = this.layout.names.length;
    this.checkSyntax(row, line);
    if (this.quotesAll) for (let i = 0; i < cells.length; i++) cells[i] ||= null;
    // Quotes around nothing are a value, but a line of spaces is not.
    if (cells.every((cell) => cell !== "" && isBlank(cell)) && !this.isSpaces(cells)) {
      this.emptyRows++;
      return;
    }
    if (cells.length > width && cells.slice(width).every((cell) => !cell)) cells.length = width;
    if (cells.length > width || (cells.length < width && !this.options.ragged)) {
      const hint =
        cells.length > width
          ? "Look for a delimiter that is not in quotes, or give --delimiter or --header-line."
          : "If the last ones are simply left off, give --ragged.";
      throw broken(
        line,
        `this row has ${amount(cells.length, "cell")}, and the header has ${width}. ${hint}`,
      );
    }
    if (cells.length < width) this.shortRows++;
    this.onRow(cells, line, false);
  }

  /** Whether a row of blanks has every cell, and spaces in some: those were put there as values. */
  private isSpaces(cells: RawRow["cells"]): boolean {
    return cells.length === this.layout.names.length && cells.length > 1 && cells.some(Boolean);
  }

  private checkSyntax({ fault, cells, start, end }: RawRow, line: number): void {
    if (fault)
      throw broken(
        line,
        `${FAULTS[fault]} If quotes are ordinary text in this file, give --plain-quotes.`,
      );
    if (end - start > MAX_CELL_CHARACTERS) for (const cell of cells) checkCell(cell ?? "", line);
  }
}

function formatOf(delimiter: string): string {
  if (delimiter === NO_DELIMITER) return "one column";
  const name = Object.entries(DELIMITERS).find(([, known]) => known === delimiter)?.[0];
  return name ? `${name}-separated` : `separated by ${quoted(delimiter)}`;
}
