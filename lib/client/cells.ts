/** How values are put into words, and how wide that makes a column. */
import type { ColumnInfo, Row } from "./api";
import { LongNumber, stringifyExact } from "./json";

export interface CellText {
  kind: "null" | "empty" | "number" | "bytes" | "json" | "text";
  text: string;
}

/** A cell shows one line, so more than this would only slow the page down. */
const MAX_CHARACTERS = 500;
const NUMERIC_TYPE = /^(\w*int(eger|\d)?|numeric|decimal|real|double|float)\b(?!.*\[\])/i;

export function isNumeric({ type }: ColumnInfo): boolean {
  return NUMERIC_TYPE.test(type) && !/^point/i.test(type);
}

export function cellText(value: unknown, column: ColumnInfo): CellText {
  const cut = (text: string): string =>
    text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;
  if (value === null || value === undefined) return { kind: "null", text: "NULL" };
  if (value === "") return { kind: "empty", text: "empty" };
  if (value instanceof LongNumber) return { kind: "number", text: cut(value.digits) };
  if (typeof value !== "object") {
    return {
      kind: typeof value === "number" || isNumeric(column) ? "number" : "text",
      text: cut(String(value)),
    };
  }
  if ("base64" in value && typeof value.base64 === "string" && !/^jsonb?$/.test(column.type)) {
    const size = Math.floor((value.base64.replace(/=+$/, "").length * 3) / 4);
    return { kind: "bytes", text: `${size.toLocaleString("en")} ${size === 1 ? "byte" : "bytes"}` };
  }
  return { kind: "json", text: cut(stringifyExact(value)) };
}

const WIDEST_TEXT = 46;
const WIDEST_NUMBER = 80;

/** In characters: enough for the header, and for most of these rows. Numbers are not cut short. */
export function columnWidth(column: ColumnInfo, rows: Row[]): number {
  const cells = rows.map((row) => cellText(row[column.name], column));
  const lengths = cells.map(({ kind, text }) =>
    Math.min(text.length, kind === "number" ? WIDEST_NUMBER : WIDEST_TEXT),
  );
  // Numbers in a key tend to grow further down.
  const room = isNumeric(column) ? 9 : 6;
  return Math.max(room, Math.min(column.name.length + 2, WIDEST_TEXT), ...lengths);
}
