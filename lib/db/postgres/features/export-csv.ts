/**
 * Finishes the lines of CSV that COPY writes: it spells times as the API does, and guards against formulas. In SQL that
 * takes a third as long again as the COPY, and here it runs beside it.
 */
import { isFormula, isPlainStart } from "@/lib/db/values/csv";

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const PLUS = 0x2b;
const COMMA = 0x2c;
const ZERO = 0x30;
const NINE = 0x39;
const SPACE = 0x20;
const T = 0x54;
const Z = 0x5a;
const CR = 0x0d;
const LF = 0x0a;

const DATE = "2031-05-06".length;
const TO_THE_SECOND = "2031-05-06 01:00:00".length;

/** Writes one of COPY's rows into `to` at `start`, and returns where it ends. It adds at most `growth` bytes to it. */
export interface LineWriter {
  growth: number;
  write(row: Buffer, to: Buffer, start: number): number;
}

/** `header` is COPY's first row, in which the statement has named the way of each column. */
export function csvWriter(header: Buffer): LineWriter {
  const ways = header.toString().trimEnd().split(",");
  const guarded = ways.map((way) => way === "guarded");
  const digits = ways.map((way) => (way.startsWith("time_") ? Number(way.slice(5)) : -1));
  return {
    growth: 6 * ways.length,
    write(row, to, start) {
      let end = start;
      for (let at = 0, column = 0; at < row.length; at++, column++) {
        const begun = end;
        let isQuoted = false;
        for (let byte = row[at]!; isQuoted || (byte !== COMMA && byte !== LF); byte = row[++at]!) {
          if (byte === QUOTE) isQuoted = !isQuoted;
          to[end++] = byte;
        }
        if (end > begun && guarded[column]) end = guard(to, begun, end);
        else if (end > begun && digits[column]! >= 0)
          end = spellTime(to, begun, end, digits[column]!);
        if (row[at] === LF) to[end++] = CR;
        to[end++] = row[at]!;
      }
      return end;
    },
  };
}

/** Puts an apostrophe before a cell's text, if that is a formula. Returns the cell's new end. */
function guard(line: Buffer, start: number, end: number): number {
  const quotes = line[start] === QUOTE ? 1 : 0;
  const first = start + quotes;
  if (isPlainStart(line[first]!) || !isFormula(line.toString("utf8", first, end - quotes)))
    return end;
  line.copyWithin(first + 1, first, end);
  line[first] = APOSTROPHE;
  return end + 1;
}

/** Turns PostgreSQL's text of a time in UTC into what `showTimestamp` gives. Returns the cell's new end. */
function spellTime(line: Buffer, start: number, end: number, digits: number): number {
  // Infinity, a year of five digits, or one that ends in BC.
  if (end - start < TO_THE_SECOND || line[start + DATE] !== SPACE || line[end - 1]! > NINE) {
    const text = line.toString("latin1", start, end).replace(" ", "T").replace("+00", "+00:00");
    return start + line.write(text, start, "latin1");
  }
  line[start + DATE] = T;
  const hasZone = line[end - 3] === PLUS;
  let at = hasZone ? end - 3 : end;
  const point = start + TO_THE_SECOND;
  if (at > point) while (at <= point + digits) line[at++] = ZERO;
  if (hasZone) line[at++] = Z;
  return at;
}
