/** Every parameter of the API: what checks it, and what OpenAPI says of it. */
import type { z } from "zod";
import { COUNT_MODES } from "@/lib/tables/features/count/count";
import { isTimeZone, UNITS } from "@/lib/tables/list/periods";
import { flag, oneOf, percent, text, wholeNumber } from "./values";

export const PARAMETERS = {
  q: [text, "Words that every row must hold."],
  q_prefix: [flag, "Whether the last word need only begin a word."],
  q_accents: [oneOf(["ignore", "match"]), "Whether a search by scan ignores accents."],
  sort: [text, "Columns or paths, separated by commas, with a minus before each descending one."],
  nulls: [oneOf(["first", "last"]), "Where NULLs go in every sort column."],
  own_order: [flag, "Whether a view or query with no sort keeps the order of its own ORDER BY."],
  sql: [text, "One SELECT."],
  key: [text, "Columns of the SELECT that are unique together, separated by commas."],
  fields: [text, "The columns or paths to return, separated by commas."],
  limit: [
    wholeNumber(1),
    "The most rows or values to return. A number above the maximum is capped.",
  ],
  cursor: [text, "The place to open at, from a link or a landmark."],
  skip: [wholeNumber(0), "Rows to pass over first."],
  until: [text, "A cursor. The list ends before the row that it opens at."],
  start: [text, "Opens at the first row at or beyond this value of the first sort column."],
  percent: [percent, "Opens about this far through."],
  page: [wholeNumber(1), "A page by number."],
  "page[size]": [wholeNumber(1), "Rows a page. A number above the maximum is refused."],
  "page[number]": [wholeNumber(1), "A page by number."],
  "page[after]": [text, "The rows after this item's cursor."],
  "page[before]": [text, "The rows before this item's cursor."],
  include_total: [flag, "Counts the rows."],
  include_cursors: [flag, "Adds a cursor for each row."],
  truncate: [wholeNumber(1, 100_000_000), "Cuts values to this many characters."],
  labels: [flag, "Names the rows that the page's foreign keys point at."],
  envelope: [flag, "With false, the body is the bare array of rows."],
  mode: [oneOf(COUNT_MODES), "How to count."],
  up_to: [wholeNumber(1), "Stops counting at this many."],
  max_age: [wholeNumber(0), "Accepts rows, or an exact count, from up to this many seconds ago."],
  budget_ms: [wholeNumber(0), "A scan answers after about this long, with the rows found so far."],
  patient: [flag, "Gives the page the time limit of a count."],
  follow: [flag, "The list has no end: its last page links to the rows that are yet to come."],
  wait: [
    wholeNumber(0),
    "With follow, the seconds that an empty page waits for a row. It is capped at 30.",
  ],
  stride: [wholeNumber(1, 1_000_000_000), "Rows between landmarks."],
  column: [text, "The column or path to look at."],
  unit: [oneOf(UNITS), "The length of a period."],
  tz: [
    text.refine(isTimeZone, "must be a time zone, such as Europe/Paris"),
    "The time zone that periods begin in, for during too.",
  ],
  from: [text, "An ISO 8601 date or time. No period ends before it."],
  to: [text, "An ISO 8601 date or time. No period begins at it or later."],
  n: [wholeNumber(1), "How many rows to draw."],
  format: [oneOf(["csv", "ndjson"]), "The file's format."],
  escape_formulas: [flag, "With false, text that a spreadsheet would run is written as it is."],
  bom: [flag, "With false, CSV has no byte order mark."],
} satisfies Record<string, [z.ZodType<unknown, string>, string]>;

export type Parameter = keyof typeof PARAMETERS;

export type ValueOf<Name extends Parameter> = z.output<(typeof PARAMETERS)[Name][0]>;
