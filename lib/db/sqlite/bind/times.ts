/** SQLite has no time type. These put a time in a column's own spelling, and compare with it. */
import { COMPARISONS, integer, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { DAY, ticksAt } from "@/lib/db/values/clock";
import { formatSeconds, type Instant } from "@/lib/db/values/instant";
import type { Comparison, Condition, Value } from "@/lib/paging/condition";
import type { Column } from "@/lib/schema/table";
import { columnRef } from "../catalog/traits";
import { numberValue } from "../compile/stored-values";
import { UNIT_BORDER, type NumberFormat, type TextFormat } from "./profile";

/** Milliseconds from Julian day zero to 1970. */
export const JULIAN_MS = 210_866_760_000_000;

export function timeAsNumber(instant: Instant, { clock, inText }: NumberFormat): Value {
  if (inText) return `t${timeAsNumber(instant, { kind: "number", clock }).slice(1)}`;
  if (clock !== "julian") return numberValue(ticksAt(instant, clock).decimal)!;
  const milliseconds = Number(ticksAt(instant, { epoch: 0, ticksPerDay: DAY * 1000 }).decimal);
  // The same division as SQLite's julianday(), so that equal times give equal floats.
  return `r${(milliseconds + JULIAN_MS) / (DAY * 1000)}`;
}

/** Writes the test for a number being in this format's unit, if the column mixes two. */
export function unitTests(column: Column, { side }: NumberFormat): Sql[] {
  const op = raw(side === "below" ? "<" : ">=");
  return side ? [sql`CAST(${columnRef(column)} AS NUMERIC) ${op} ${integer(UNIT_BORDER)}`] : [];
}

/** Compares times that are numbers in a column that holds them as text. */
export function compareDigits(column: Column, op: Comparison, time: Value): Condition[] {
  const [ref, digits] = [columnRef(column), time.slice(1)];
  const test = sql`${ref} GLOB '[0-9]*' AND CAST(${ref} AS NUMERIC) ${raw(COMPARISONS[op])} CAST(${digits} AS NUMERIC)`;
  // Only a lower bound also holds for the text, since an earlier time may have fewer digits. From 2001 to 2286,
  // Unix times in one unit have the same length.
  const seeks = op.startsWith("g") && /^\d{10}(\d{3})*$/.test(digits);
  return [
    ...(seeks ? [{ column, op: "gte" as const, value: `t${digits}` }] : []),
    { column, op: "native", test },
  ];
}

/** Whole seconds, as the column writes them. */
export function timeAsText(seconds: number, { dateSeparator, separator }: TextFormat): string {
  return formatSeconds(seconds, separator).replaceAll("-", dateSeparator);
}

/** Returns the shortest text for an instant. Every longer way of writing it sorts just after this one. */
export function shortestText({ seconds, fraction }: Instant, format: TextFormat): string {
  const text = timeAsText(seconds, format);
  return fraction === "" ? text.replace(/(.00:00)?:00$/, "") : `${text}.${fraction}`;
}

/**
 * The whole seconds since 1970 of a time held as text; NULL if it is no time. SQLite is given only the local
 * time, since it reads no zone but `Z` and `+09:00`, and some versions round the fraction up.
 */
export function secondsOfText(column: Column, { dateSeparator }: TextFormat): Sql {
  const ref = columnRef(column);
  const local = sql`upper(substr(${ref}, 1, iif(substr(${ref}, 17, 1) = ':', 19, 16)))`;
  const zone = sql`ltrim(substr(${ref}, 17), '0123456789:., ZzUTCGM')`;
  const minutes = sql`substr(replace(${zone}, ':', ''), 4, 2)`;
  const offset = sql`(substr(${zone}, 2, 2) * 3600 + iif(${minutes} GLOB '[0-5][0-9]', ${minutes} * 60, 0))`;
  return sql`(unixepoch(${dateSeparator === "-" ? local : sql`replace(${local}, '/', '-')`})
    - CASE substr(${zone}, 1, 1) WHEN '' THEN 0 WHEN '+' THEN ${offset} WHEN '-' THEN -${offset} WHEN '[' THEN 0 END)`;
}

/**
 * Compares times held as text. `…:00`, `…:00.000` and `…:00Z` are one instant and three texts, so
 * a loose bound on the text lets an index seek, and an exact test on the instant settles the edge.
 */
export function compareText(
  column: Column,
  op: Comparison | "eq",
  instant: Instant,
  format: TextFormat,
): Condition[] {
  const slack = format.sortsByTime ? 0 : 2 * DAY;
  const lowest = shortestText({ seconds: instant.seconds - slack, fraction: "" }, format);
  const highest = `${timeAsText(instant.seconds + slack, format)}~`;
  const ref = columnRef(column);
  const fractionOf = (digits: Sql | string): Sql => sql`CAST('0.' || ${digits} AS REAL)`;
  const stored = sql`iif(substr(${ref}, 20, 1) IN ('.', ','), ${fractionOf(sql`substr(${ref}, 21)`)}, 0)`;
  const test = sql`typeof(${ref}) = 'text' AND (${secondsOfText(column, format)}, ${stored})
    ${raw(COMPARISONS[op])} (${instant.seconds}, ${fractionOf(instant.fraction)})`;
  const bounds: Condition[] = [];
  if (!op.startsWith("l")) bounds.push({ column, op: "gte", value: `t${lowest}` });
  if (!op.startsWith("g")) bounds.push({ column, op: "lte", value: `t${highest}` });
  return [...bounds, { column, op: "native", test }];
}
