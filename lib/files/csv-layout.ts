/** Judges a delimited file's syntax and header from its first rows. */
import { isBlank, splitRows, type RawRow, type Syntax } from "./csv-rows";
import { startGuess } from "./guesses";

/** Commas come last, since numbers and prose have them too. */
export const DELIMITERS = { tab: "\t", semicolon: ";", bar: "|", comma: "," };

/** No file holds it, so it leaves one column. */
export const NO_DELIMITER = "\uFFFE";
const ROWS = 200;

export interface Head {
  syntax: Syntax;
  rows: RawRow[];
  /** Missing if every row is empty. */
  header: RawRow | undefined;
}

/** With `headerIsFirst`, nothing is taken for a title. */
export function judgeHead(
  text: string,
  last: boolean,
  base: Pick<Syntax, "ending" | "quotes"> & { delimiter?: string },
  headerIsFirst: boolean,
): Head {
  const read = (delimiter: string, padded = false): Head => {
    const syntax = { ...base, delimiter, padded };
    const rows: RawRow[] = [];
    splitRows(text, last, syntax, (row) => rows.length < ROWS && rows.push(row));
    return { syntax, rows, header: headerIsFirst ? rows.find(filled) : findHeader(rows) };
  };
  if (base.delimiter) return read(base.delimiter);
  const best = Object.values(DELIMITERS)
    .map((delimiter) => read(delimiter))
    .reduce((a, b) => (fitOf(b) > fitOf(a) ? b : a));
  if (fitOf(best) === 0) return read(NO_DELIMITER);
  // Some programs put a space after each delimiter, and quotes after the space.
  const spaced = read(`${best.syntax.delimiter} `);
  const width = ({ header }: Head): number | undefined => header?.cells.length;
  if (width(spaced) !== width(best)) return best;
  // Others leave the space out before a quote.
  const beforeQuotes = ({ syntax }: Head): number => text.split(`${syntax.delimiter}"`).length;
  return beforeQuotes(spaced) >= beforeQuotes(best) && fitOf(spaced) >= fitOf(best)
    ? spaced
    : read(best.syntax.delimiter, true);
}

/** The share of rows that are as wide as the header. Width breaks ties. */
function fitOf({ rows, header }: Head): number {
  const width = header?.cells.length ?? 0;
  if (width < 2) return 0;
  const all = rows.filter(filled);
  const fitting = all.filter(
    (row) => row.start >= header!.start && !row.fault && row.cells.length === width,
  );
  return (fitting.length + 0.5) / all.length + Math.min(width, 3) / 10_000;
}

function filled({ cells }: RawRow): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

/**
 * The first row, unless that is a title or a few details: much narrower than the table, or set off by an
 * empty row, with a row of names under it.
 */
function findHeader(rows: RawRow[]): RawRow | undefined {
  const used = rows.filter(filled);
  const [first] = used;
  const width = commonWidth(used);
  const isSetOff = (row: RawRow): boolean => {
    const gap = rows.findIndex((other) => other.start > row.start && !filled(other));
    const full = rows.findIndex((other) => other.start > row.start && filled(other) >= width);
    return gap >= 0 && gap < full && filled(row) < width;
  };
  // Names of groups of columns stand over a full row of names, which in turn stands over data.
  const namesGroups = (row: RawRow): boolean => {
    const [names, data] = used.slice(used.indexOf(row) + 1);
    if (!names || !data || filled(row) * 2 > width) return false;
    return filled(names) === width && !holdsData(names) && holdsData(data);
  };
  const isTitle = (row: RawRow): boolean => {
    if (row.cells.length === width && namesGroups(row)) return true;
    if (row.fault || isBlank(row.cells[0]!)) return false;
    if (isSetOff(row)) return true;
    if (row.cells.length < width) return filled(row) * 2 <= width;
    // A spreadsheet pads a title with empty cells, which is also how blank names look.
    return filled(row) === 1 && width > 1 && (width > 2 || used.slice(2).some(holdsData));
  };
  const header = used.find((row) => !isTitle(row));
  return header && !holdsData(header) ? header : first;
}

function commonWidth(rows: RawRow[]): number {
  const tally = new Map<number, number>();
  for (const { cells } of rows) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1);
  const lastWidth = rows.at(-1)?.cells.length ?? 0;
  // Under a few lines of details, a short table is outnumbered.
  const [common = 0] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return lastWidth > common && tally.get(lastWidth)! > 1 ? lastWidth : common;
}

/** Whether a row has numbers or dates. Two or more years can be names. */
export function holdsData({ cells }: RawRow): boolean {
  const data = cells.filter((cell) => cell && startGuess(cell.trim(), 0));
  return data.length === 1 || data.some((cell) => !/^(19|20)\d\d$/.test(cell!.trim()));
}
