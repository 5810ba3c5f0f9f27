/** One date or time, from the usual spellings to ISO 8601. */
import type { DateOrder } from "../types";

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?`;
const DAY = String.raw`(\d\d?)(?:st|nd|rd|th|\.)?`;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const NUMERIC = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_FIRST = new RegExp(
  String.raw`^${WEEKDAY}${DAY}[ /-]([a-z]{3,9})\.?,?[ /-](\d{4}|\d\d)(?!\d)`,
  "i",
);
const MONTH_FIRST = new RegExp(String.raw`^${WEEKDAY}([a-z]{3,9})\.? ${DAY},? (\d{4})(?!\d)`, "i");
const TIME =
  /^(?:T|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?\s?([ap]m)? ?(Z|UTC|GMT|([+-])([01]\d)(?::?([0-5]\d))?)?$/i;

/** Two-digit years from this one on are in the 1900s, as in POSIX. */
const PIVOT = 69;

export interface ParsedTime {
  /** `2029-03-04`, or with the time to the second. In UTC if it is zoned. */
  whole: string;
  fraction: string;
  zone: "none" | "utc" | "offset";
  /** Whether the order of day and month was needed to read it. */
  numeric: boolean;
  shortYear: boolean;
}

export function parseTime(text: string, order: DateOrder): ParsedTime | null {
  const date = readDate(text, order);
  if (!date) return null;
  const { length, numeric, parts } = date;
  const shortYear = parts[0]!.length <= 2;
  const [written, month, day] = parts.map(Number) as [number, number, number];
  const year = shortYear ? written + (written < PIVOT ? 2000 : 1900) : written;
  if (parts[0]!.length === 1 || !isDay(year, month, day)) return null;
  const iso = `${String(year).padStart(4, "0")}-${two(month)}-${two(day)}`;
  if (length === text.length) return { whole: iso, fraction: "", zone: "none", numeric, shortYear };

  const time = TIME.exec(text.slice(length));
  if (!time) return null;
  const [
    ,
    hours,
    minutes,
    seconds = "00",
    fraction = "",
    half,
    zoned,
    sign,
    zoneHours,
    zoneMinutes = "0",
  ] = time;
  let hour = Number(hours);
  if (hour > (half ? 12 : 23) || minutes! > "59" || seconds > "59") return null;
  if (half) hour = (hour % 12) + (/p/i.test(half) ? 12 : 0);
  let whole = `${iso}T${two(hour)}:${minutes}:${seconds}`;
  const offset = sign ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) : 0;
  if (offset)
    whole = new Date(Date.parse(`${whole}Z`) - offset * 60_000).toISOString().slice(0, -5);
  const zone = offset ? "offset" : zoned ? "utc" : "none";
  return whole.length === 19 ? { whole, fraction, zone, numeric, shortYear } : null;
}

/** `parts` are the year, the month and the day. */
function readDate(
  text: string,
  order: DateOrder,
): { parts: string[]; length: number; numeric: boolean } | null {
  const result = (
    found: RegExpExecArray,
    parts: (string | undefined)[],
    numeric = false,
  ): ReturnType<typeof readDate> => ({
    parts: parts as string[],
    length: found[0].length,
    numeric,
  });
  let found;
  if ((found = YEAR_FIRST.exec(text))) return result(found, [found[1], found[3], found[4]]);
  if ((found = NUMERIC.exec(text))) {
    const [, a, , b, c] = found;
    return result(found, { dmy: [c, b, a], mdy: [c, a, b], ymd: [a, b, c] }[order], true);
  }
  if ((found = DAY_FIRST.exec(text)))
    return result(found, [found[3], monthOf(found[2]!), found[1]]);
  if ((found = MONTH_FIRST.exec(text)))
    return result(found, [found[3], monthOf(found[1]!), found[2]]);
  return null;
}

function monthOf(name: string): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);
}

function isDay(year: number, month: number, day: number): boolean {
  if (year < 1 || month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || day <= new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
}

function two(number: number): string {
  return number < 10 ? `0${number}` : String(number);
}
