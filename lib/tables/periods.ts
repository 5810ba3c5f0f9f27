/** Calendar periods in a time zone. Pure. */
import { Temporal } from "temporal-polyfill";

export const UNITS = ["year", "quarter", "month", "week", "day"] as const;
export type Unit = (typeof UNITS)[number];

/** A place where one period ends and the next begins. */
export interface Edge {
  /** Seconds since 1970. */
  instant: number;
  /** The same day's midnight in UTC, which is how a date with no time of day is stored. */
  date: number;
}

const STEPS = {
  year: { years: 1 },
  quarter: { months: 3 },
  month: { months: 1 },
  week: { days: 7 },
  day: { days: 1 },
};

export function isTimeZone(zone: string): boolean {
  try {
    return /^([a-z][\w/+-]*|[+-]\d\d:\d\d)$/i.test(zone) && !!dayOf(0, zone);
  } catch {
    return false;
  }
}

/** An ISO 8601 time, which is in `zone` unless it has an offset. Null if it is no time. */
export function readTime(text: string, zone: string): Temporal.Instant | null {
  if (!/^\d{4}/.test(text)) return null;
  const full = /^\d{4}(-\d\d)?$/.test(text) ? `${text}-01-01`.slice(0, 10) : text;
  try {
    return /[T ].*(Z|[+-]\d\d(:?\d\d)?)$/i.test(full)
      ? Temporal.Instant.from(full.replace(/ (?=[Z+-])/i, ""))
      : Temporal.PlainDateTime.from(full).toZonedDateTime(zone).toInstant();
  } catch {
    return null;
  }
}

export function dayOf(seconds: number, zone: string): Temporal.PlainDate {
  return Temporal.Instant.fromEpochMilliseconds(Math.round(seconds * 1000))
    .toZonedDateTimeISO(zone)
    .toPlainDate();
}

export interface Span {
  first: Temporal.PlainDate;
  last: Temporal.PlainDate;
  unit: Unit;
  zone: string;
  /** Seconds since 1970. Periods that lie wholly outside these are left out. */
  from?: number;
  to?: number;
}

/** The edges of the periods that hold the days from `first` to `last`. Null if they are more than `most`. */
export function edgesOf({ first, last, unit, zone, from, to }: Span, most: number): Edge[] | null {
  const { compare } = Temporal.PlainDate;
  const start = startOf(
    [first, from === undefined ? first : dayOf(from, zone)].sort(compare)[1]!,
    unit,
  );
  const end = [last, to === undefined ? last : dayOf(to - 0.001, zone)].sort(compare)[0]!;
  const endPeriod = startOf(end, unit);
  if (compare(start, endPeriod) > 0) return [];
  const [[name, size]] = Object.entries(STEPS[unit]) as [["years" | "months" | "days", number]];
  const periods = Math.floor(start.until(endPeriod, { largestUnit: name })[name] / size) + 1;
  if (periods > most) return null;
  const edges = Array.from({ length: periods + 1 }, (_, i) => {
    const day = start.add({ [name]: i * size });
    // Where the clocks skip midnight, this is the day's first instant.
    const secondsIn = (where: string): number =>
      day.toZonedDateTime(where).epochMilliseconds / 1000;
    return { instant: secondsIn(zone), date: secondsIn("UTC") };
  });
  // A zone that crosses the date line skips a whole day.
  return edges.filter((edge, i) => edge.instant !== edges[i - 1]?.instant);
}

/** Weeks begin on Monday. */
function startOf(day: Temporal.PlainDate, unit: Unit): Temporal.PlainDate {
  if (unit === "day") return day;
  if (unit === "week") return day.subtract({ days: day.dayOfWeek - 1 });
  const month = { year: 1, quarter: day.month - ((day.month - 1) % 3), month: day.month }[unit];
  return day.with({ month, day: 1 });
}
