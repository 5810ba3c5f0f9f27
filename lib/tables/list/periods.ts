/** Works out calendar periods in a time zone. It needs no database. */
import { Temporal } from "temporal-polyfill";

export const UNITS = ["year", "quarter", "month", "week", "day"] as const;
export type Unit = (typeof UNITS)[number];

/** The moment at which one period ends and the next begins. */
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

/** Parses an ISO 8601 time, which is in `zone` unless it has an offset. Returns null if it is no time. */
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

/**
 * Returns the edges of the periods that hold the days from `first` to `last`, or null if there are more than `max`.
 */
export function edgesOf({ first, last, unit, zone, from, to }: Span, max: number): Edge[] | null {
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
  if (periods > max) return null;
  const edges = Array.from({ length: periods + 1 }, (_, i) =>
    edgeAt(start.add({ [name]: i * size }), zone),
  );
  // A zone that crosses the date line skips a whole day.
  return edges.filter((edge, i) => edge.instant !== edges[i - 1]?.instant);
}

export function edgeAt(day: Temporal.PlainDate, zone: string): Edge {
  // Where the clocks skip midnight, this is the day's first instant.
  const secondsIn = (where: string): number => day.toZonedDateTime(where).epochMilliseconds / 1000;
  return { instant: secondsIn(zone), date: secondsIn("UTC") };
}

/** Reads `2031`, `2031-05` or `2031-05-06` as that period's two edges. Returns null for anything else. */
export function readPeriod(text: string, zone: string): [Edge, Edge] | null {
  if (!/^(?!0000)\d{4}(-\d\d){0,2}$/.test(text) || !readTime(text, zone)) return null;
  const first = Temporal.PlainDate.from(`${text}-01-01`.slice(0, 10));
  const step = [STEPS.year, STEPS.month, STEPS.day][text.split("-").length - 1]!;
  return [edgeAt(first, zone), edgeAt(first.add(step), zone)];
}

/** Returns the seconds that a column holds for an edge. A date is the same day in every zone. */
export function storedAs(edge: Edge, dateOnly: boolean): number {
  return dateOnly ? edge.date : edge.instant;
}

export function formatTime(seconds: number, dateOnly = false): string {
  const iso = new Date(seconds * 1000).toISOString();
  return dateOnly ? iso.replace(/T.*/, "") : iso.replace(".000", "");
}

/** The filter values that select the rows between two edges. */
export type Bounds = { gte: string } & ({ lt: string } | { lte: string });

export function boundsOf(from: Edge, to: Edge, dateOnly: boolean): Bounds {
  const [start, end] = [from, to].map((edge) => formatTime(storedAs(edge, dateOnly), dateOnly));
  // Databases read only the years 1 to 9999 from ISO text.
  const gte = start!.replace(/^0000.*/, "0001-01-01");
  return end!.startsWith("+") ? { gte, lte: "9999-12-31T23:59:59.999999Z" } : { gte, lt: end! };
}

/** Weeks begin on Monday. */
function startOf(day: Temporal.PlainDate, unit: Unit): Temporal.PlainDate {
  if (unit === "day") return day;
  if (unit === "week") return day.subtract({ days: day.dayOfWeek - 1 });
  const month = { year: 1, quarter: day.month - ((day.month - 1) % 3), month: day.month }[unit];
  return day.with({ month, day: 1 });
}
