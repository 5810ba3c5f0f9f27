/**
 * Cuts a piece of a file into rows. Only quotes set empty text apart from NULL. Papa Parse and uDSV do not say which
 * cells had them, and csv-parse, which does, is many times slower.
 */

export interface Syntax {
  /** A space stands for any run of spaces. */
  delimiter: string;
  /** Set if a space is to be taken singly even so. */
  isExact?: boolean;
  ending: string;
  /** Empty if quotes are ordinary text. */
  quote: string;
  /** Set if a backslash escapes a quote, and itself. */
  backslash?: boolean;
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

/**
 * Splits text into rows, and returns how many characters it used. Unless this is the last piece, a row with no line end
 * is left for the next.
 */
export function splitRows(
  text: string,
  last: boolean,
  syntax: Syntax,
  onRow: (row: RawRow) => void,
): number {
  const hasPlainMarks = !syntax.backslash && (syntax.delimiter !== " " || syntax.isExact);
  return (hasPlainMarks ? splitAtMarks : splitByPatterns)(text, last, syntax, onRow);
}

/** Reads the dialects that have a fixed delimiter, and that double a quote inside quotes. */
function splitAtMarks(
  text: string,
  last: boolean,
  syntax: Syntax,
  onRow: (row: RawRow) => void,
): number {
  const { delimiter, ending, padded } = syntax;
  const quoteCode = syntax.quote ? syntax.quote.charCodeAt(0) : -1;
  const find = (mark: string, from: number): number => {
    const found = text.indexOf(mark, from);
    return found < 0 ? text.length : found;
  };
  // Each is looked for again only once it has been passed.
  let [nextDelimiter, lineEnd] = [-1, -1];
  let start = 0;
  while (start < text.length) {
    const row: RawRow = { cells: [], start, end: start, fault: undefined };
    for (let at = start; ; at = nextDelimiter + delimiter.length) {
      const isQuoted = text.charCodeAt(at) === quoteCode;
      if (isQuoted) at = takeQuoted(text, at, syntax, row);
      if (nextDelimiter < at) nextDelimiter = find(delimiter, at);
      if (lineEnd < at) lineEnd = find(ending, at);
      const isFinal = lineEnd <= nextDelimiter;
      if (!isQuoted) {
        let to = isFinal ? lineEnd : nextDelimiter;
        if (padded && at > start && text[at] === " ") at++;
        if (isFinal && text[to - 1] === "\r") to--;
        row.cells.push(to > at ? text.slice(at, to) : null);
      }
      if (isFinal) break;
    }
    if (lineEnd === text.length && !last) break;
    start = row.end = Math.min(lineEnd + 1, text.length);
    onRow(row);
  }
  return start;
}

/** Adds the cell whose quote opens at `from` to the row, and returns where it ends. Spaces may follow its closing quote. */
function takeQuoted(text: string, from: number, syntax: Syntax, row: RawRow): number {
  const { delimiter, ending, quote } = syntax;
  const endsCell = (at: number): boolean =>
    at === text.length || text[at] === ending || text.startsWith(delimiter, at);
  let isDoubled = false;
  for (
    let close = text.indexOf(quote, from + 1);
    close >= 0;
    close = text.indexOf(quote, close + 1)
  ) {
    if (text[close + 1] === quote) {
      isDoubled = true;
      close++;
      continue;
    }
    let end = close + 1;
    while (!endsCell(end) && text[end]!.trim() === "") end++;
    if (endsCell(end)) {
      const cell = text.slice(from + 1, close);
      row.cells.push(isDoubled ? cell.replaceAll(quote + quote, quote) : cell);
      return end;
    }
    row.fault = "stray";
  }
  row.fault ??= "unclosed";
  row.cells.push(text.slice(from + 1));
  return text.length;
}

/** Reads the dialects with backslash escapes, or with runs of spaces between cells. */
function splitByPatterns(
  text: string,
  last: boolean,
  syntax: Syntax,
  onRow: (row: RawRow) => void,
): number {
  const { quote, backslash, ending } = syntax;
  const bySpaces = syntax.delimiter === " " && !syntax.isExact;
  const delimiter = bySpaces
    ? " +"
    : syntax.delimiter.replace(/[^\w ]/g, (one) => (one === "\t" ? one : `\\${one}`));
  const lineEnd = String.raw`${bySpaces ? " *" : ""}(?:\r?${ending}|\r?$)`;
  const escape = backslash ? String.raw`\\[^]` : quote + quote;
  const plain = backslash ? String.raw`[^${quote}\\]*` : `[^${quote}]*`;
  const inQuotes = quote ? `${quote}(${plain}(?:${escape}${plain})*)${quote}` : "(?!)()";
  const cell = new RegExp(
    `(?:${inQuotes}|(?!${quote || "(?!)"})([^${ending}]*?))(?:(${lineEnd})|${delimiter})`,
    "y",
  );
  const escapes = new RegExp(backslash ? String.raw`\\([\\${quote}])` : `${quote}(${quote})`, "g");
  let start = 0;
  while (start < text.length) {
    const row: RawRow = { cells: [], start, end: start };
    while (bySpaces && text[row.end] === " ") row.end++;
    for (let isOpen = true; isOpen;) {
      cell.lastIndex = row.end;
      const found = cell.exec(text);
      if (!found) {
        const closes = new RegExp(inQuotes, "y");
        closes.lastIndex = row.end;
        row.fault = closes.test(text) ? "stray" : "unclosed";
        row.end =
          row.fault === "stray"
            ? text.indexOf(ending, closes.lastIndex) + 1 || text.length
            : text.length;
        break;
      }
      row.cells.push(found[1]?.replace(escapes, "$1") ?? (found[2] || null));
      [row.end, isOpen] = [cell.lastIndex, found[3] === undefined];
    }
    if (!last && row.end === text.length && (row.fault || !text.endsWith(ending))) break;
    onRow(row);
    start = row.end;
  }
  return start;
}

export function isBlank(cell: string | null): boolean {
  return cell === null || cell.trim() === "";
}
