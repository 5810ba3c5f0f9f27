/** Tries the plausible readings of a delimited file's first rows, and takes the one that gives the most consistent table. */
import { isNullSpelling, startGuess } from "../detection/guesses";
import { columnNames } from "../names";
import type { ReadOptions } from "../types";
import { filled, headerCandidates, holdsData, isComment, isRule } from "./csv-header";
import { splitRows, type RawRow, type Syntax } from "./csv-rows";

/** Commas come last, since numbers and prose have them too. */
export const DELIMITERS = { tab: "\t", semicolon: ";", bar: "|", comma: "," };

/** No file holds it, so it leaves one column. */
export const NO_DELIMITER = "\uFFFE";
const ROWS = 200;
/** Two readings whose scores differ by less than this are both worth showing. */
const CLOSE = 0.04;

export interface Head {
  syntax: Syntax;
  rows: RawRow[];
  /** Missing if every row is empty. */
  header: RawRow | undefined;
  /** Set if each row begins with a name of its own, which the header has no cell for. R writes that. */
  hasRowNames: boolean;
  /** The filled rows under the header. */
  body: RawRow[];
  score: number;
}

/** Returns the best reading, and another if that is nearly as good. One that gives `names` again wins. */
export function detectLayout(
  text: string,
  last: boolean,
  ending: string,
  options: ReadOptions,
  names: string[],
): { best: Head; rival?: Head } {
  const isPlaced = options.headerLine !== undefined || !!options.verbatim;
  const read = (syntax: Syntax): Head[] => {
    const rows: RawRow[] = [];
    splitRows(text, last, syntax, (row) => rows.length < ROWS && rows.push(row));
    const headers = isPlaced
      ? [options.verbatim ? rows[0] : rows.find(filled)]
      : headerCandidates(rows);
    return (headers.length > 0 ? headers : [undefined]).map((header, i) =>
      judge(syntax, rows, header, i),
    );
  };
  const syntaxes = syntaxesOf(text, ending, options);
  const heads = syntaxes.flatMap(read).sort((a, b) => b.score - a.score);
  if (options.delimiter || options.verbatim) return { best: heads.find(gives(names)) ?? heads[0]! };

  const alone = read({ ...syntaxes[0]!, delimiter: NO_DELIMITER }).sort(
    (a, b) => b.score - a.score,
  )[0]!;
  const tables = heads.filter(isTable);
  const known = [...tables, alone].find(gives(names));
  const best = known ?? tables[0];
  if (!best || best === alone) return { best: alone };
  if (!known && isOneColumn(best)) return { best: alone, rival: best };
  const rival = tables.find(
    (head) =>
      String(head.header!.cells) !== String(best.header!.cells) || widthOf(head) !== widthOf(best),
  );
  return {
    best: withSpaces(best, text, read),
    rival: !known && rival && best.score - rival.score < CLOSE ? rival : undefined,
  };
}

/** Lists the syntaxes worth trying, the usual ones first. */
function syntaxesOf(
  text: string,
  ending: string,
  { delimiter, plainQuotes, escape, verbatim }: ReadOptions,
): Syntax[] {
  if (verbatim)
    return [{ delimiter: delimiter ?? ",", isExact: true, ending, quote: '"', padded: false }];
  const isSingly = (one: string): boolean =>
    text.includes(`'${one}'`) || (text.includes(`${one}'`) && text.includes(`'${one}`));
  return (delimiter ? [delimiter] : [...Object.values(DELIMITERS), " "]).flatMap((one) => {
    const base = { delimiter: one, isExact: !!delimiter, ending, padded: false };
    if (plainQuotes) return [{ ...base, quote: "" }];
    const escapes = escape
      ? [escape === "backslash"]
      : text.includes('\\"')
        ? [false, true]
        : [false];
    return [
      ...escapes.map((backslash) => ({ ...base, quote: '"', backslash })),
      ...(one !== " " && isSingly(one)
        ? [{ ...base, quote: "'", backslash: text.includes("\\'") }]
        : []),
    ];
  });
}

export function widthOf({ header, hasRowNames }: Pick<Head, "header" | "hasRowNames">): number {
  return (header?.cells.length ?? 0) + Number(hasRowNames);
}

/** Returns the fewest cells that a row may have. A header may end with a delimiter that its rows do not. */
export function leastWidthOf(head: Pick<Head, "header" | "hasRowNames">): number {
  return (
    (head.header?.cells.findLastIndex(Boolean) ?? -1) + 1 + Number(head.hasRowNames) ||
    widthOf(head)
  );
}

/** Names the kind of value in a cell, or nothing if it has none. */
export function kindOf(cell: string | null | undefined): string | undefined {
  const text = cell?.trim();
  return !text || isNullSpelling(text) ? undefined : (startGuess(text, 0)?.kind ?? "text");
}

/** Scores a reading. `rank` is the header's place among the candidates. */
function judge(syntax: Syntax, rows: RawRow[], header: RawRow | undefined, rank: number): Head {
  if (!header) return { syntax, rows, header, hasRowNames: false, body: [], score: 0 };
  const body = rows.filter((row) => row.start > header.start && filled(row) && !isRule(row));
  const head = { syntax, rows, header, body, hasRowNames: hasRowNames(syntax, header, body) };
  const [width, least] = [widthOf(head), leastWidthOf(head)];
  const fitting = body.filter(
    ({ fault, cells }) => !fault && cells.length >= least && !cells.slice(width).some(Boolean),
  );
  const above = rows.filter(
    (row) => row.start < header.start && filled(row) && !isComment(row) && !isRule(row),
  );
  const fit = header.fault ? 0 : (fitting.length + 1) / (body.length + 1 + 0.1 * above.length);
  const columns = Array.from(
    { length: Math.min(width, 30) },
    (_, i) => new Set(fitting.slice(0, 40).flatMap(({ cells }) => kindOf(cells[i]) ?? [])),
  );
  const consistent = columns.filter((kinds) => kinds.size <= 1).length / columns.length;
  const typed =
    columns.filter((kinds) => kinds.size === 1 && !kinds.has("text")).length / columns.length;
  // Quotes that are left around cells show that the reading has missed them.
  const leftovers = [header, ...fitting].filter(({ cells }) =>
    cells.some((cell) => /^(['"]).*\1$/s.test(cell ?? "")),
  );
  const score =
    fit +
    0.2 * consistent +
    0.1 * Math.min(typed * width, 1) -
    (holdsData(header) ? 0.15 : 0) -
    (syntax.quote === "'" ? 0.01 : (0.1 * leftovers.length) / (fitting.length + 1)) -
    (syntax.delimiter === " " ? 0.1 : 0) -
    (rank > 0 ? 0.09 : 0) -
    (body.length === 0 ? 0.3 : 0) +
    Math.min(width, 3) / 10_000;
  return { ...head, score };
}

function hasRowNames({ delimiter }: Syntax, header: RawRow, body: RawRow[]): boolean {
  const names = body.map(({ cells }) => cells[0]);
  return (
    body.length > 0 &&
    body.every(({ cells }) => cells.length === header.cells.length + 1) &&
    body.some(({ cells }) => cells.at(-1)) &&
    new Set(names).size === names.length &&
    (names.every((name, i) => name?.trim() === String(i + 1)) ||
      (header.cells.length > 1 && delimiter !== "," && delimiter !== ";"))
  );
}

/** Any prose has spaces, so they part columns only if every row agrees and something else suggests it. */
function isTable(head: Head): boolean {
  const { syntax, header, body } = head;
  if (!header) return false;
  if (header.cells.length < 2 && !(head.hasRowNames && syntax.delimiter === " ")) return false;
  if (syntax.delimiter !== " ") return true;
  const isEven =
    body.length > 0 &&
    body
      .slice(0, Math.max(body.length - 1, 1))
      .every(({ cells }) => cells.length === widthOf(head));
  const wasQuoted = (row: RawRow): boolean => row.end - row.start > row.cells.join(" ").length + 3;
  const isTyped = (_: unknown, i: number): boolean =>
    body.some(({ cells }) => kindOf(cells[i])) &&
    body.every(({ cells }) => kindOf(cells[i]) !== "text");
  const isFirst = !head.rows.some(
    (row) =>
      row.start < header.start && filled(row) === 1 && row.end === header.start && !isComment(row),
  );
  return (
    isEven &&
    isFirst &&
    !holdsData(header) &&
    (wasQuoted(header) || (header.cells.length > 1 && body[0]!.cells.some(isTyped)))
  );
}

/** Whether what was taken for a title is more likely the name of the only column: nothing but text lies straight under it. */
function isOneColumn({ rows, header, body }: Head): boolean {
  const first = rows.findIndex(filled);
  const title = rows[first]!;
  const isStraight = rows.slice(first, rows.indexOf(header!)).every(filled);
  return (
    title !== header &&
    title.cells.length === 1 &&
    !isComment(title) &&
    !isRule(title) &&
    isStraight &&
    !body.some(holdsData)
  );
}

const gives =
  (names: string[]) =>
  ({ header, hasRowNames, score }: Head): boolean =>
    !!header &&
    !hasRowNames &&
    score > 0.7 &&
    String(columnNames(header.cells.map((cell) => cell ?? ""))) === String(names) &&
    header.cells.length === names.length;

/** Some programs put a space after each delimiter and quotes after the space, and others put it everywhere but before a quote. */
function withSpaces(best: Head, text: string, read: (syntax: Syntax) => Head[]): Head {
  const { syntax, header } = best;
  if (syntax.delimiter === " ") return best;
  const again = (changes: Partial<Syntax>): Head | undefined =>
    read({ ...syntax, ...changes }).find((head) => head.header?.start === header!.start);
  const spaced = again({ delimiter: `${syntax.delimiter} ` });
  if (!spaced || widthOf(spaced) !== widthOf(best)) return best;
  const beforeQuotes = ({ syntax }: Head): number => text.split(`${syntax.delimiter}"`).length;
  return beforeQuotes(spaced) >= beforeQuotes(best) && spaced.score >= best.score - CLOSE
    ? spaced
    : (again({ padded: true }) ?? best);
}
