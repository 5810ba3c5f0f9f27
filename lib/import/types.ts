import type { Stored, StoredType } from "./store/rules";

/** The flags that say how to read a file, where detection cannot tell or gets it wrong. */
export interface ReadOptions {
  encoding?: string;
  delimiter?: string;
  /** From 1. Zero means that there is no header. */
  headerLine?: number;
  plainQuotes?: boolean;
  escape?: Escape;
  ragged?: boolean;
  /** Takes every row under the header for data, and fills the short ones with NULLs. */
  keepRows?: boolean;
  /** How many of the last rows are no data. Zero means that none is left out. */
  footerLines?: number;
  /** The members, joined by dots, that lead to a JSON document's rows. A lone dot is the document itself. */
  path?: string;
  /** Whether the members of an object of objects are rows or columns. */
  orient?: Orient;
  /** Reads CSV as an export writes it, and detects nothing. */
  verbatim?: boolean;
  decimal?: DecimalMark;
  dates?: DateOrder;
  /** Spellings of NULL. */
  null?: string[];
  /** Columns to keep as they are written. */
  text?: string[];
}

export const ESCAPES = ["double", "backslash"] as const;
export type Escape = (typeof ESCAPES)[number];

export const ORIENTS = ["rows", "columns"] as const;
export type Orient = (typeof ORIENTS)[number];

/** A file, or an entry of an archive. */
export interface Content {
  /** Its extension is a hint at its format. */
  name: string;
  size: number;
  /** Missing if it lies in an archive. */
  file?: string;
  /** Reads its bytes from the start. */
  open(): AsyncIterable<Buffer>;
  /** The most bytes that it may be unzipped to. */
  maxBytes?: number;
}

/** Reads one content's rows, as often as it is asked to. */
export interface Reader {
  /** With `surveying`, it may leave out the cells of columns whose types it declares. */
  read(
    onRow: OnRow,
    onBytes: (chunk: Buffer | number) => void,
    surveying: boolean,
  ): Promise<Layout>;
}

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A JSON number, boolean, array or object, as it was written. */
export interface Literal {
  json: string;
}

/** In a column whose type the format declares, a cell is the value to store. */
export type Cell = Stored | Literal | undefined;

export type OnRow = (cells: Cell[], line: number, isJson: boolean) => void;

/** Cuts a file's text into rows. */
export interface Parser {
  /** Reads the whole rows that `text` begins with, and gives the characters used. */
  take(text: string, last: boolean): number;
  /** Set once it needs no more of the text. */
  readonly isDone?: boolean;
}

export interface Layout {
  /** As written: perhaps blank, perhaps repeated. */
  names: string[];
  /** Null for JSON. */
  delimiter: string | null;
  /** The format, in words. */
  format: string;
  notes: string[];
  /** By position, the types that the format declares. */
  declared?: (Reading | undefined)[];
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
  /** Set if some of its whole numbers are more than a real holds. */
  isWide?: boolean;
  /** What its numbers were written with, such as `$` or `%`. */
  unit?: string;
  /** Takes a cell's text. With none, the text is stored. */
  convert?(text: string): Stored;
}

/** The decimal mark and date order that some of a file's columns prove, for the columns that could be read two ways. */
export interface Conventions {
  decimal?: DecimalMark;
  dates?: DateOrder;
}

/** A guess that all of a column's cells are of one type. It is tested against each cell in turn. */
export interface TypeGuess {
  /** The kind, in the plural. */
  readonly kind: string;
  /** Takes the next cell. Returns false if that disproves the guess. */
  add(text: string, line: number): boolean;
  /** Returns the conventions that its cells prove. */
  proves(): Conventions;
  settle(options: ReadOptions, conventions: Conventions, delimiter: string | null): Reading;
}
