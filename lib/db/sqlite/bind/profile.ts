/**
 * Finds out what a column really holds, from a few values at each end of the table. Any SQLite column can hold
 * anything.
 */
import type { Run } from "@/lib/db/dialect/runner";
import { join, raw, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { DAY } from "@/lib/db/values/clock";
import { parseInstant } from "@/lib/db/values/instant";
import type { Clock, Column, Table } from "@/lib/schema/table";
import { columnRef } from "../catalog/traits";

/** Times as numbers: the ticks of a clock, or Julian days. */
export interface NumberFormat {
  kind: "number";
  clock: Clock | "julian";
  /** Set when the numbers are stored as text, as a TEXT column stores any number. */
  inText?: true;
  /** Set when the column mixes two units: whether this one's values lie below `UNIT_BORDER`, or from there up. */
  side?: "below" | "above";
}

/** Smaller Unix times are in seconds, and larger ones in a finer unit. */
export const UNIT_BORDER = 1e11;

export interface TextFormat {
  kind: "text";
  /** What stands between year, month and day. */
  dateSeparator: string;
  /** What stands between the date and the time. */
  separator: string;
  /** False when separators differ or zones are not UTC: the text then sorts by time only to within a day. */
  sortsByTime: boolean;
  dateOnly: boolean;
}

export type TimeFormat = NumberFormat | TextFormat;

/** A blob is `true`, and text is only its beginning. */
type SampledValue = string | number | true;

export interface Profile {
  values: SampledValue[];
  /** How many of the values were of each kind. */
  seen: Record<"number" | "text" | "blob", number>;
  /**
   * The time formats found, the commonest first. There are none unless most values were times, and several if they mix.
   */
  formats: TimeFormat[];
}

const VALUES_PER_PROBE = 40;

const unix = (ticksPerSecond: number): Clock => ({ epoch: 0, ticksPerDay: ticksPerSecond * DAY });

/**
 * The numbers that are taken for times: 1973 to 5138 in seconds and milliseconds, and 1585 to 2406 in Julian
 * days. The finer units end in 2128 and stay clear of Chrome's and .NET's counts, which have other epochs.
 */
const RANGES = [
  { clock: unix(1e9), from: 1e18, to: 5e18 },
  { clock: unix(1e6), from: 1e14, to: 5e15 },
  { clock: unix(1e3), from: UNIT_BORDER, to: 1e14 },
  { clock: unix(1), from: 1e8, to: UNIT_BORDER },
  { clock: "julian", from: 2.3e6, to: 2.6e6 },
] as const;

export async function readProfile(run: Run, table: Table, column: Column): Promise<Profile> {
  const ends = [sql`WHERE ${columnRef(column)} IS NOT NULL`];
  if (table.kind === "table" && table.key.length > 0)
    ends.push(sql`ORDER BY ${columnRef(table.key[0]!)} DESC`);
  const values = await readSome(run, table, column, ends);
  const tally = (type: string): number => values.filter((value) => typeof value === type).length;
  return {
    values,
    seen: { number: tally("number"), text: tally("string"), blob: tally("boolean") },
    // Zero and empty text are common stand-ins for "never".
    formats: timeFormatsOf(values.filter(Boolean), column),
  };
}

/** The first few values of a column under each of these clauses. */
export async function readSome(
  run: Run,
  table: Table,
  column: Column,
  clauses: Sql[],
): Promise<SampledValue[]> {
  const parts = clauses.map(
    (clause) =>
      sql`SELECT v FROM (SELECT ${columnRef(column)} AS v FROM ${tableRef(table)} ${clause} ${raw(`LIMIT ${VALUES_PER_PROBE}`)})`,
  );
  const [row] = await run<{ seen: string }>(sql`
    SELECT json_group_array(CASE typeof(v) WHEN 'text' THEN substr(v, 1, 60) WHEN 'blob' THEN json('true') ELSE v END) AS seen
    FROM (${join(parts, " UNION ALL ")}) WHERE v IS NOT NULL`);
  return JSON.parse(row!.seen) as SampledValue[];
}

/** Whether a time's text may not sort in order of time: it has a UTC offset, or a zone where its seconds would be. */
export function sortsApart(text: string): boolean {
  return /^.{16}(Z|[:.,\d ]*[A-Z]*[+-](?!00(:?00)?($|[ [])))/i.test(text);
}

/**
 * Returns the time format of a column whose text is all digits. Such text is as often ids, so this is used only when a
 * caller gives a date.
 */
export function digitFormatsOf({ values }: Profile, column: Column): TimeFormat[] {
  const held = values.filter((value) => value !== "");
  if (held.length === 0 || !held.every((v) => typeof v === "string" && /^\d+(\.\d+)?$/.test(v)))
    return [];
  return timeFormatsOf(held.map(Number).filter(Boolean), column).map((format) => ({
    ...format,
    inText: true,
  }));
}

/** A date and a time of day, then AM or PM, or the name of a zone such as PST, whose offset is not known. */
const WITH_SUFFIX =
  /^\d{4}[-/]\d\d[-/]\d\d[T ]\d\d?:[\d:.,]+ ?(?:([AP]M)\b.*|(?!GMT)[A-Z]{1,4}T)$/i;

/** Whether a column holds times in a format that no comparison with this ISO 8601 bound would get right. */
export function holdsUnknownTimes(
  { values, formats }: Profile,
  column: Column,
  bound: string,
): boolean {
  const held = values.filter(Boolean).map(String);
  if (formats.length > 0 || held.length === 0) return false;
  const suffixes = held.map((text) => WITH_SUFFIX.exec(text));
  if (suffixes.every((suffix) => suffix !== null)) {
    // Such text sorts by its date, and on a 24-hour clock by its local time too. A bound of only those is fine.
    const twelveHour = suffixes.some(([, meridiem]) => meridiem);
    const isLocal = bound[10] === held[0]![10] && /^.{11}[\d:.]+$/.test(bound);
    return bound.length > 10 && (twelveHour || !isLocal);
  }
  const isUnknown = (text: string): boolean => /\d{4}/.test(text) && !/^\d{4}($|[-/])/.test(text);
  return /DATE|TIME/i.test(column.type) && held.every(isUnknown);
}

function timeFormatsOf(values: SampledValue[], column: Column): TimeFormat[] {
  const texts = values.filter(
    (v): v is string => typeof v === "string" && v.length >= 10 && !!parseInstant(v),
  );
  const asText = texts.length > 0 ? [textFormatOf(texts)] : [];
  if (column.clock) return [{ kind: "number", clock: column.clock }, ...asText];

  const numbers = values.filter((v) => typeof v === "number");
  const mayBeJulian = /DATE|TIME/i.test(column.type) || !numbers.every(Number.isInteger);
  const ranges = numbers.flatMap(
    (v) =>
      RANGES.find(
        ({ clock, from, to }) =>
          Math.abs(v) >= from && Math.abs(v) < to && (clock !== "julian" || mayBeJulian),
      ) ?? [],
  );
  if ((texts.length + ranges.length) * 2 < values.length) return [];
  const finest = RANGES.find((range) => ranges.includes(range));
  const asNumber = finest ? numberFormatsOf(numbers, finest.clock) : [];
  return texts.length < ranges.length ? [...asNumber, ...asText] : [...asText, ...asNumber];
}

/**
 * Returns one unit, or seconds and a finer one if a program has written both. A few small numbers among milliseconds
 * may be dates in early 1970, so seconds count only if a tenth of the values are plausible ones, from 2001 to 2096.
 */
function numberFormatsOf(numbers: number[], clock: NumberFormat["clock"]): NumberFormat[] {
  const seconds = numbers.filter((v) => v >= 1e9 && v < 4e9).length;
  const finer = numbers.filter((v) => v >= 1e12).length;
  if (finer === 0 || seconds * 10 < numbers.length) return [{ kind: "number", clock }];
  const both: NumberFormat[] = [
    { kind: "number", clock: unix(1), side: "below" },
    { kind: "number", clock, side: "above" },
  ];
  return seconds > finer ? both : both.reverse();
}

function textFormatOf(texts: string[]): TextFormat {
  const separators = new Set(texts.flatMap((text) => text[10] ?? []));
  return {
    kind: "text",
    dateSeparator: texts.every((text) => text[4] === "/") ? "/" : "-",
    separator: [...separators][0] ?? " ",
    sortsByTime: separators.size <= 1 && !texts.some(sortsApart),
    dateOnly: separators.size === 0,
  };
}
