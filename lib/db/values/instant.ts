/** A point in time, to any precision. */
export interface Instant {
  /** Whole seconds since 1970, UTC. */
  seconds: number;
  /** The digits after the point, with no trailing zeros. */
  fraction: string;
}

const DATE = String.raw`(\d{4})(?:[-/](\d\d)(?:[-/](\d\d)`;
const TIME = String.raw`[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?`;
/** Go and Java put the zone's name after its offset: `+0100 CET`, `+01:00[Europe/Paris]`. */
const ZONE = String.raw` ?(?:Z|UTC|GMT)?(?:([+-])(\d\d)(?::?(\d\d))?(?: .*)?)?(?:\[.*)?`;
const ISO_TIME = new RegExp(`^${DATE}(?:${TIME}${ZONE})?)?)?$`, "i");

/** Reads ISO 8601 from a bare year down, and the near forms that programs write. A time with no zone is UTC. */
export function parseInstant(text: string): Instant | null {
  const match = ISO_TIME.exec(text);
  if (!match) return null;
  const [
    ,
    year,
    month = "01",
    day = "01",
    hour = "00",
    minute = "00",
    second = "00",
    fraction = "",
  ] = match;
  const [sign, offsetHours = "0", offsetMinutes = "0"] = match.slice(8);
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const seconds = Date.parse(`${local}Z`) / 1000;
  // Date rolls 30 February over into March.
  if (Number.isNaN(seconds) || formatSeconds(seconds, "T") !== local) return null;
  const offset = (Number(offsetHours) * 60 + Number(offsetMinutes)) * (sign === "-" ? -60 : 60);
  return { seconds: seconds - offset, fraction: fraction.replace(/0+$/, "") };
}

/**
 * Like `parseInstant`, but the text must name at least a month. In a column of numbers, `2031` is a number and not a
 * year.
 */
export function parseDate(text: string): Instant | null {
  return /^\d{4}[-/]\d\d/.test(text) ? parseInstant(text) : null;
}

const FIRST_SECOND = Date.parse("0000-01-01T00:00:00Z") / 1000;
export const LAST_SECOND = Date.parse("9999-12-31T23:59:59Z") / 1000;

/** Writes a time like `2031-05-06 01:00:00`. It is clamped to four-digit years, so that it sorts as text. */
export function formatSeconds(seconds: number, separator: string): string {
  const iso = new Date(Math.min(Math.max(seconds, FIRST_SECOND), LAST_SECOND) * 1000).toISOString();
  return iso.slice(0, 10) + separator + iso.slice(11, 19);
}
