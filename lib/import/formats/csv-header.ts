/** Finds the rows that could be a table's header. */
import { startGuess } from "../detection/guesses";
import { isBlank, type RawRow } from "./csv-rows";

/** Returns the candidates, likeliest first. */
export function headerCandidates(rows: RawRow[]): RawRow[] {
  const lead = rows.findIndex((row) => filled(row) > 0 && !isComment(row) && !isRule(row));
  const plain = rows.slice(Math.max(lead, 0)).filter((row) => !isRule(row));
  const afterGap = plain.filter(
    (row, i) => i > 0 && i < MAX_DETAILS && filled(row) && !filled(plain[i - 1]!),
  );
  // The last of some comments may be the header itself, as in `# id,name`.
  const commented = rows.slice(0, Math.max(lead, 0)).findLast(filled);
  return [...new Set([findHeader(plain), plain.find(filled), ...afterGap, commented])].filter(
    (row) => !!row,
  );
}

/** The most lines of titles and details that stand over a table. */
const MAX_DETAILS = 30;

export function isComment({ cells }: RawRow): boolean {
  return /^(#|\/\/|```)/.test(cells[0] ?? "") && cells[0] !== "#";
}

/** Whether a row only draws a line, as under the header of psql's or Markdown's tables. */
export function isRule({ cells }: RawRow): boolean {
  return (
    /^[-+=|: ]+$/.test(cells.join("")) &&
    cells.every((cell) => !cell || /[-=]{2}/.test(cell)) &&
    /[-=]{3}/.test(cells.join())
  );
}

export function filled({ cells }: RawRow): number {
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
