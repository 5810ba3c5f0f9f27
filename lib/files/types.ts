import type { Stored, StoredType } from "../db/store/terms";

/** What a person can say of a file, where detection cannot tell or tells wrongly. */
export interface ReadOptions {
  encoding?: string;
  delimiter?: string;
  /** From 1. Zero means that there is no header. */
  headerLine?: number;
  plainQuotes?: boolean;
  ragged?: boolean;
  decimal?: DecimalMark;
  dates?: DateOrder;
  /** Spellings of NULL. */
  null?: string[];
  /** Columns to keep as they are written. */
  text?: string[];
}

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A JSON number, boolean, array or object, as it was written. */
export interface Literal {
  json: string;
}

export type Cell = string | Literal | null | undefined;

export type OnRow = (cells: Cell[], line: number, isJson: boolean) => void;

/** Cuts a file's text into rows. */
export interface Parser {
  /** Reads the whole rows that `text` begins with, and gives the characters used. */
  take(text: string, last: boolean): number;
  /** These are complete once the last text has been taken. */
  readonly layout: Layout;
}

export interface Layout {
  /** As written: perhaps blank, perhaps repeated. */
  names: string[];
  /** Null for JSON. */
  delimiter: string | null;
  /** The format, in words. */
  format: string;
  notes: string[];
}

/** A cell that shows why a column is read as it is. */
export interface Example {
  text: string;
  line: number;
}

/** How a column is stored. */
export interface Reading {
  type: StoredType;
  /** What was converted, or why nothing was. */
  note?: string;
  /** Takes a cell's text. With none, the text is stored. */
  convert?(text: string): Stored;
}

/** What a file says of its own habits, for columns that could be read two ways. */
export interface Habits {
  decimal?: DecimalMark;
  dates?: DateOrder;
}

/** A belief that all of a column's cells are of one kind. */
export interface Guess {
  /** The kind, in the plural. */
  readonly kind: string;
  /** False if this cell ends the belief. */
  add(text: string, line: number): boolean;
  /** The habits that its cells prove. */
  proves(): Habits;
  settle(options: ReadOptions, habits: Habits, delimiter: string | null): Reading;
}
