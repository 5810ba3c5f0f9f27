/** Turns the arrays of JSON that an export's statement gives into lines of CSV. SQLite wrote them, so they are not checked. */
import { csvText, isPlainStart } from "@/lib/db/values/csv";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const OPEN = 0x5b;
const CLOSE = 0x5d;
const POINT = 0x2e;
const ZERO = 0x30;
const E = 0x65;
const N = 0x6e;
const CR = 0x0d;
const LF = 0x0a;

/** A real of up to 15 digits and a point is in its shortest form, unless it has an exponent or ends in `.0`. */
const SHORT_REAL = 16;

/** Works on bytes, so that the usual value is copied without ever becoming a string. */
export function csvOf(json: Buffer, escapeFormulas: boolean): Buffer {
  // Only a value that is respelled can grow. Spare room is not free: the more bytes are allocated, the more often they are collected.
  let csv = Buffer.allocUnsafe(json.length);
  let length = 0;
  for (let at = 1; at < json.length;) {
    const from = at;
    const begun = length;
    const first = json[at]!;
    let respelled: string | undefined;
    if (first === QUOTE) {
      let isPlain = json[++at] !== QUOTE && isPlainStart(json[at]!);
      for (let byte = json[at]!; byte !== QUOTE; byte = json[++at]!) {
        if (byte === BACKSLASH) at++;
        if (byte === BACKSLASH || byte === COMMA) isPlain = false;
        csv[length++] = byte;
      }
      at++;
      if (!isPlain)
        respelled = csvText(JSON.parse(json.toString("utf8", from, at)), escapeFormulas);
    } else if (first === OPEN) {
      at = json.indexOf(CLOSE, at) + 1;
      const bytes = Buffer.from(json.toString("latin1", from + 2, at - 2), "hex");
      respelled = csvText(bytes.toString("base64"), escapeFormulas);
    } else if (first === N) {
      at += "null".length;
    } else {
      let isReal = false;
      let hasExponent = false;
      for (let byte = first; byte !== COMMA && byte !== CLOSE; byte = json[++at]!) {
        if (byte === POINT) isReal = true;
        else if (byte === E) hasExponent = true;
        csv[length++] = byte;
      }
      if (isReal && (hasExponent || at - from > SHORT_REAL || json[at - 1] === ZERO))
        respelled = String(Number(json.toString("latin1", from, at)));
    }
    if (respelled !== undefined) {
      const most = begun + Buffer.byteLength(respelled) + json.length - at;
      if (most > csv.length) csv = Buffer.concat([csv], 2 * most);
      length = begun + csv.write(respelled, begun);
    }
    // A value is followed by `,`, by `][`, or at the end of its row by `]`, a line feed and `[`.
    if (json[at + 1] === LF) {
      csv[length++] = CR;
      csv[length++] = LF;
      at += 3;
    } else {
      csv[length++] = COMMA;
      at += json[at] === COMMA ? 1 : 2;
    }
  }
  return csv.subarray(0, length);
}
