/** SQLite has no time type. A column holds times if its values do, and bounds are put in its spelling. */
import type { Comparison, Condition, Value } from "../../paging/condition";
import type { Column, Table } from "../../paging/table";
import { columnRef, join, OPERATORS, raw, type Sql, sql, tableRef } from "../sql";
import type { Run } from "../types";
import { formatSeconds, type Instant, parseInstant } from "./instant";

export interface UnixSpelling {
  kind: "unix";
  /** Digits of a second: 0 for seconds, 3 for milliseconds. */
  digits: 0 | 3;
}

export interface TextSpelling {
  kind: "text";
  separator: string;
  /** False when separators differ or zones are not UTC: the text then sorts by time only to within a day. */
  sortsByTime: boolean;
  /** The one pattern that every value seen has, as in `0000-00-00`, if there is one. */
  shape: string | null;
}

export type Spelling = UnixSpelling | TextSpelling;

const LOOKED_AT = 40;
const DAY = 86_400;

/** Judges from a few values at each end of the table. Null if most of them are not times. */
export async function readSpelling(
  run: Run,
  table: Table,
  column: Column,
): Promise<Spelling | null> {
  const ref = columnRef(column);
  const from = sql`SELECT ${ref} AS v FROM ${tableRef(table)}`;
  const limit = raw(`LIMIT ${LOOKED_AT}`);
  const ends = [sql`SELECT v FROM (${from} WHERE ${ref} IS NOT NULL ${limit})`];
  if (table.kind === "table" && table.key.length > 0) {
    ends.push(sql`SELECT v FROM (${from} ORDER BY ${columnRef(table.key[0]!)} DESC ${limit})`);
  }
  const [row] = await run<{ seen: string }>(sql`
    SELECT json_group_array(CASE typeof(v) WHEN 'text' THEN substr(v, 1, 60) WHEN 'blob' THEN 'blob' ELSE v END) AS seen
    FROM (${join(ends, " UNION ALL ")})`);
  // Zero and empty text are common stand-ins for "never".
  return spellingOf(
    (JSON.parse(row!.seen) as (string | number | null)[]).filter((v): v is string | number => !!v),
    column,
  );
}

function spellingOf(values: (string | number)[], column: Column): Spelling | null {
  const texts = values.filter(
    (v): v is string => typeof v === "string" && v.length >= 10 && !!parseInstant(v),
  );
  const sizes = values.filter((v) => typeof v === "number").map(Math.abs);
  // 1973 to 5138 in either unit. Nearer to 1970, only a declared type tells a time from any other number.
  const smallest = /DATE|TIME/i.test(column.type) ? 0 : 1e8;
  const milliseconds = sizes.filter((size) => size >= 1e11 && size < 1e14).length;
  const seconds = sizes.filter((size) => size >= smallest && size < 1e11).length;
  const times = texts.length + milliseconds + seconds;
  if (times === 0 || times * 2 < values.length) return null;
  if (texts.length < milliseconds + seconds)
    return { kind: "unix", digits: milliseconds > 0 ? 3 : 0 };
  const separators = new Set(texts.flatMap((text) => text[10] ?? []));
  const shapes = new Set(texts.map(shapeOf));
  return {
    kind: "text",
    separator: [...separators][0] ?? " ",
    sortsByTime:
      separators.size <= 1 && !texts.some((text) => /:\d\d.*[+-](?!00(:?00)?$)/.test(text)),
    shape: shapes.size === 1 ? shapeOf(texts[0]!) : null,
  };
}

/** The digits become zeros, but not the zone's. */
function shapeOf(text: string): string {
  return text.replace(/^.{10}[^+-]*/, (time) => time.replace(/\d/g, "0"));
}

/** Whether this text is already written the way the column's values are. */
export function isSpelled(text: string, spelling: TextSpelling): boolean {
  return spelling.sortsByTime && shapeOf(text) === spelling.shape;
}

export function unixValue({ seconds, fraction }: Instant, { digits }: UnixSpelling): Value {
  const whole = seconds * 10 ** digits + Number(fraction.slice(0, digits).padEnd(digits, "0"));
  const rest = fraction.slice(digits);
  return rest === "" ? `i${whole}` : `r${whole + Number(`0.${rest}`)}`;
}

/** The shortest text for an instant. Every longer spelling of it sorts just after this one. */
export function shortestText({ seconds, fraction }: Instant, { separator }: TextSpelling): string {
  const text = formatSeconds(seconds, separator);
  return fraction === "" ? text.replace(/(.00:00)?:00$/, "") : `${text}.${fraction}`;
}

/**
 * Compares times held as text. `…:00`, `…:00.000` and `…:00Z` are one instant and three texts, so
 * a loose bound on the text lets an index seek, and an exact test on the instant settles the edge.
 */
export function compareText(
  column: Column,
  op: Comparison | "eq",
  instant: Instant,
  spelling: TextSpelling,
): Condition[] {
  const slack = spelling.sortsByTime ? 0 : 2 * DAY;
  const lowest = shortestText({ seconds: instant.seconds - slack, fraction: "" }, spelling);
  const highest = `${formatSeconds(instant.seconds + slack, spelling.separator)}~`;
  const ref = columnRef(column);
  const fractionOf = (text: Sql | string): Sql => sql`CAST('0' || ${text} AS REAL)`;
  const zoned = sql`iif(${ref} GLOB '*:*[+-][0-9][0-9]', ${ref} || ':00', ${ref})`;
  const test = sql`typeof(${ref}) = 'text' AND (unixepoch(${zoned}), ${fractionOf(sql`substr(${ref}, 20)`)})
    ${raw(OPERATORS[op])} (${instant.seconds}, ${fractionOf(`.${instant.fraction}`)})`;
  const conditions: Condition[] = [{ column, op: "native", test }];
  if (!op.startsWith("l")) conditions.push({ column, op: "gte", value: `t${lowest}` });
  if (!op.startsWith("g")) conditions.push({ column, op: "lte", value: `t${highest}` });
  return conditions;
}
