import { quoted } from "../messages";
import type { Layout, OnRow, Parser, ReadOptions } from "../types";
import { checkSyntax, CsvBody } from "./csv-body";
import { filled, holdsData } from "./csv-header";
import { DELIMITERS, detectLayout, NO_DELIMITER, type Head } from "./csv-layout";
import { isBlank, splitRows, type Syntax } from "./csv-rows";
import { checkColumns, faultAtLine, MAX_ROW_CHARACTERS } from "./limits";
import type { Lines } from "./lines";

/** Reads CSV and its kin. */
export class CsvParser implements Parser {
  readonly layout: Layout = { names: [], delimiter: null, format: "CSV", notes: [] };
  private syntax: Syntax | undefined;
  private body: CsvBody | undefined;

  /** `names` are the columns to prefer a reading for. */
  constructor(
    private readonly options: ReadOptions,
    private readonly names: string[],
    private readonly lines: Lines,
    private readonly onRow: OnRow,
  ) {}

  take(text: string, last: boolean): number {
    const from = this.syntax ? 0 : this.readHead(text, last);
    const { syntax, body } = this;
    if (!syntax || !body) return 0;
    const used = splitRows(text.slice(from), last, syntax, (row) =>
      body.add(row, this.lines.at(from + row.start)),
    );
    if (last) this.layout.notes.push(...body.finish());
    return from + used;
  }

  /**
   * Detects the layout, and returns the offset of the first row of data. The syntax stays unknown if it needs more
   * text.
   */
  private readHead(text: string, last: boolean): number {
    const { layout, lines, options } = this;
    const { headerLine } = options;
    const { ending } = lines;
    const [declaration = "", declared] =
      (options.verbatim ? null : /^"?sep=([^\r\n"])"?[,;\t|]*(?:\r\n?|\n)/i.exec(text)) ?? [];
    const skipped = headerLine
      ? text.split(ending, headerLine - 1).map((line) => line + ending)
      : [];
    const from = Math.max(skipped.join("").length, declaration.length);
    const given = { ...options, delimiter: options.delimiter ?? declared };
    const { best, rival } = detectLayout(text.slice(from), last, ending, given, this.names);
    const { syntax, rows, header } = best;
    const isAlone = header === rows.at(-1) && text.length <= MAX_ROW_CHARACTERS;
    if (!last && (!header || isAlone)) return 0;
    if (!header)
      throw faultAtLine(
        lines.at(from),
        headerLine ? "there is no header here." : "the file is empty.",
      );

    const line = lines.at(from + header.start);
    checkSyntax(header, line);
    checkColumns(header.cells.length, line);
    this.syntax = syntax;
    layout.delimiter = syntax.delimiter[0]!;
    layout.format = formatOf(syntax);
    layout.names = header.cells.map((cell) => (headerLine === 0 ? "" : (cell ?? "")));
    const written = text.slice(from + header.start, from + header.end).trim();
    const quotesAll =
      written ===
        header.cells
          .map((cell) => `"${(cell ?? "").replaceAll('"', '""')}"`)
          .join(syntax.delimiter) && header.cells.some((cell) => !/[",;|\t\r\n]/.test(cell ?? ""));
    this.body = new CsvBody(best, options, quotesAll, this.onRow);
    const lineOf = (head: Head): number =>
      text.slice(0, from + head.header!.start).split(ending).length;
    if (rival) layout.notes.push(doubtBetween(best, rival, lineOf(rival)));
    if (headerLine === 0) return from + header.start;
    if (best.hasRowNames) {
      layout.names.unshift("row_name");
      layout.notes.push(
        "The header is one cell short, so the first column is taken for the rows' names.",
      );
    }

    const title = rows.find((row) => row.start < header.start && filled(row));
    if (title) {
      const above = quoted(title.cells.find((cell) => !isBlank(cell))!);
      layout.notes.push(
        `The header is on line ${line}. Left out ${line > 2 ? `lines 1-${line - 1}` : "line 1"}, from ${above} (--header-line).`,
      );
    } else if (headerLine === undefined && !options.verbatim && holdsData(header)) {
      layout.notes.push(
        `Line ${line} was taken for the header, but looks like data. If it is, give --header-line 0.`,
      );
    }
    return from + header.end;
  }
}

function doubtBetween(best: Head, rival: Head, rivalLine: number): string {
  const columnsOf = ({ header }: Head): string =>
    header!.cells
      .slice(0, 4)
      .map((cell) => quoted(cell ?? ""))
      .join(", ");
  const { delimiter } = rival.syntax;
  const flags = `--delimiter ${nameOf(delimiter) ?? quoted(delimiter)} --header-line ${rivalLine}`;
  return `It can be read in two ways: with the columns ${columnsOf(best)}, as it was, or ${columnsOf(rival)}, by ${flags}.`;
}

function nameOf(delimiter: string): string | undefined {
  return Object.entries(DELIMITERS).find(([, known]) => known === delimiter[0])?.[0];
}

function formatOf({ delimiter, quote, backslash }: Syntax): string {
  if (delimiter === NO_DELIMITER) return "one column";
  const name = delimiter === " " ? "space" : nameOf(delimiter);
  const quoting =
    (quote === "'" ? ", in single quotes" : "") + (backslash ? ", with backslash escapes" : "");
  return (name ? `${name}-separated` : `separated by ${quoted(delimiter[0]!)}`) + quoting;
}
