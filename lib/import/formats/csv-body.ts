/** Takes the rows under a header, and tells data from what is not: empty rows, comments, and notes under the table. */
import { amount } from "@/lib/shared/amounts";
import { cite, Tally } from "../messages";
import type { OnRow, ReadOptions } from "../types";
import { filled, isComment, isRule } from "./csv-header";
import { kindOf, leastWidthOf, widthOf, type Head } from "./csv-layout";
import { isBlank, type RawRow } from "./csv-rows";
import { checkCell, faultAtLine, MAX_CELL_CHARACTERS } from "./limits";

const FAULTS = {
  unclosed: "a quote in the row that begins here is never closed.",
  stray:
    "a quoted cell in the row that begins here has text after its closing quote, or is never closed.",
};

/** More lines than this under a table are no note. */
const MAX_NOTES = 40;
const TOTAL =
  /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal|итого|合[计計])(?![\p{L}\p{N}])/iu;

export function checkSyntax({ fault, cells, start, end }: RawRow, line: number): void {
  if (fault)
    throw faultAtLine(
      line,
      `${FAULTS[fault]} If quotes are ordinary text in this file, give --plain-quotes; if a backslash escapes them, --escape backslash.`,
    );
  if (end - start > MAX_CELL_CHARACTERS) for (const cell of cells) checkCell(cell ?? "", line);
}

export class CsvBody {
  private readonly width: number;
  private readonly leastWidth: number;
  /** Whether each column's first cells are other than text. */
  private readonly isTyped: boolean[];
  /** Set for a table that is drawn with lines, whose cells are padded to their columns. */
  private readonly isDrawn: boolean;
  private readonly tallies = {
    empty: new Tally(),
    short: new Tally(),
    comments: new Tally(),
    notes: new Tally(),
  };
  /** The rows that are left out if no data comes after them. */
  private held: [row: RawRow, line: number][] = [];
  private afterGap = false;
  private last: [cells: RawRow["cells"], line: number] | undefined;

  /** With `quotesAll`, `""` cannot be told from nothing. */
  constructor(
    head: Head,
    private readonly options: ReadOptions,
    private readonly quotesAll: boolean,
    private readonly onRow: OnRow,
  ) {
    this.width = widthOf(head);
    this.leastWidth = leastWidthOf(head);
    const first = head.body.slice(0, Math.min(Math.ceil(head.body.length / 2), 20));
    this.isTyped = Array.from({ length: this.width }, (_, i) => {
      const kinds = first.flatMap(({ cells }) => kindOf(cells[i]) ?? []);
      return kinds.length > 0 && !kinds.includes("text");
    });
    const under = head.rows[head.rows.indexOf(head.header!) + 1];
    this.isDrawn = !options.verbatim && !!under && isRule(under);
  }

  add(row: RawRow, line: number): void {
    const { cells } = row;
    const { verbatim, keepRows, footerLines } = this.options;
    if (verbatim) return this.accept(row, line);
    if (this.quotesAll) for (let i = 0; i < cells.length; i++) cells[i] ||= null;
    if (this.isDrawn) for (let i = 0; i < cells.length; i++) cells[i] = cells[i]?.trim() || null;
    // Quotes around nothing are a value, but a line of spaces is not.
    if (
      !keepRows &&
      !row.fault &&
      cells.every((cell) => cell !== "" && isBlank(cell)) &&
      !this.isSpaces(cells)
    ) {
      this.afterGap = true;
      return this.tallies.empty.add("", line);
    }
    const isMisfit = cells.length < this.leastWidth || cells.length > this.width;
    const isRemark =
      (this.isDrawn && isRule(row)) ||
      (isMisfit && !this.options.ragged && isComment(row) && !row.fault);
    if (isRemark && !keepRows) return this.tallies.comments.add(cells.join(" "), line);

    if (footerLines) {
      if (this.held.push([row, line]) > footerLines) this.accept(...this.held.shift()!);
    } else if (
      footerLines === undefined &&
      !keepRows &&
      this.held.length < MAX_NOTES &&
      this.mayBeNote(row, isMisfit)
    ) {
      this.held.push([row, line]);
    } else {
      if (this.held.length > 0) for (const held of this.held.splice(0)) this.accept(...held);
      this.accept(row, line);
    }
    this.afterGap = false;
  }

  /** Ends the table, and returns what there is to report. */
  finish(): string[] {
    const { empty, short, comments, notes } = this.tallies;
    for (const [{ cells }, line] of this.held) notes.add(cells.join(" ").trim(), line);
    const [cells, line] = this.last ?? [];
    const label = cells?.find((cell) => !isBlank(cell))?.trim() ?? "";
    const footer = `--footer-lines ${notes.count + 1}`;
    return [
      empty.count && `Left out ${amount(empty.count, "empty row")}: ${empty.lines} (--keep-rows).`,
      short.count && `Filled ${amount(short.count, "short row")} with NULLs: ${short.lines}.`,
      comments.count &&
        `Left out ${amount(comments.count, "comment or rule", "comments or rules")}: ${comments.lines}, such as ${cite(comments.first!)} (--keep-rows).`,
      notes.count &&
        `Left out what is under the table: ${notes.lines}, from ${cite(notes.first!)} (--keep-rows).`,
      TOTAL.test(label) &&
        `The last row, ${cite({ text: label, line: line! })}, looks like a total and is kept. ${footer} leaves it out.`,
    ].filter((note) => typeof note === "string");
  }

  /** A row that is merely cut short is no note, since that is how a broken download ends. */
  private mayBeNote(row: RawRow, isMisfit: boolean): boolean {
    const isApart = this.afterGap || this.held.length > 0;
    if (!isApart && !isMisfit) return false;
    const { cells, fault } = row;
    if (!this.last || fault === "unclosed" || (this.options.ragged && cells.length < this.width))
      return false;
    const isProse = filled(row) === 1 && kindOf(cells[0]) === "text";
    if (!isApart)
      return (
        isProse &&
        cells.length === 1 &&
        (/^[(*[]/.test(cells[0]!) || (this.isTyped[0]! && cells[0]!.includes(" ")))
      );
    const strays = cells.filter((cell, i) => this.isTyped[i] && kindOf(cell) === "text").length;
    const isText = cells.every((cell) => (kindOf(cell) ?? "text") === "text");
    return isMisfit
      ? kindOf(cells[0]) === "text"
      : isText && (strays > 0 || (isProse && this.width > 2));
  }

  private accept(row: RawRow, line: number): void {
    const { cells } = row;
    const { width } = this;
    checkSyntax(row, line);
    if (cells.length > width && cells.slice(width).every((cell) => !cell)) cells.length = width;
    const isShort = cells.length < this.leastWidth;
    if (cells.length > width || (isShort && !this.options.ragged && !this.options.keepRows)) {
      const hint = isShort
        ? "If the last ones are simply left off, give --ragged; if it is a note under the table, --footer-lines."
        : "Look for a delimiter that is not in quotes, or give --delimiter or --header-line.";
      throw faultAtLine(
        line,
        `this row has ${amount(cells.length, "cell")}, and the header has ${width}. ${hint}`,
      );
    }
    if (isShort) this.tallies.short.add("", line);
    this.last = [cells, line];
    this.onRow(cells, line, false);
  }

  /** Whether a row of blanks has every cell, and spaces in some: those were put there as values. */
  private isSpaces(cells: RawRow["cells"]): boolean {
    return cells.length === this.width && cells.length > 1 && cells.some(Boolean);
  }
}
