/** Chooses a histogram's bins: about twenty, with edges at round numbers or at the starts of hours, days and years. */
import { Decimal } from "decimal.js";
import { Temporal } from "temporal-polyfill";
import { dayOf, edgeAt, edgesOf, type Edge } from "../../list/periods";

const MAX_BINS = 32;

/** It has enough digits to tell apart the values of any usual column. */
export const Exact = Decimal.clone({ precision: 400 });

/** Returns edges from at or below `low` to above `high`, a step of 1, 2 or 5 times a power of ten apart. */
export function numberEdges(low: string, high: string, areWhole: boolean): Decimal[] {
  const [least, span] = [new Exact(low), new Exact(high).minus(low)];
  // One value alone gets a bin as wide as its last digit.
  const smallest = span.isZero()
    ? new Exact(10).pow(-least.decimalPlaces())
    : span.div(MAX_BINS - 2);
  const power = new Exact(`1e${smallest.e}`);
  const round = [1, 2, 5, 10]
    .map((factor) => power.times(factor))
    .find((step) => step.gte(smallest))!;
  const step = areWhole ? Exact.max(round, 1) : round;
  const first = least.div(step).floor().times(step);
  const bins = Exact.min(
    new Exact(high).minus(first).div(step).floor().plus(1),
    MAX_BINS,
  ).toNumber();
  return Array.from({ length: Math.max(bins, 1) + 1 }, (_, i) => first.plus(step.times(i)));
}

const SECONDS = [1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600];
const YEARS = [2, 5, 10, 20, 50, 100, 200, 500];

/** The same for times, in seconds since 1970. */
export function timeEdges([low, high]: [number, number], zone: string, dateOnly: boolean): Edge[] {
  const [first, last] = [low, high].map((seconds) => dayOf(seconds, dateOnly ? "UTC" : zone)) as [
    Temporal.PlainDate,
    Temporal.PlainDate,
  ];
  const seconds = dateOnly
    ? undefined
    : SECONDS.find((step) => (high - low) / step <= MAX_BINS - 2);
  if (seconds) {
    const midnight = edgeAt(first, zone).instant;
    return steps(low - midnight, high - midnight, seconds).map((since) => ({
      instant: midnight + since,
      date: midnight + since,
    }));
  }
  for (const unit of ["day", "week", "month", "quarter", "year"] as const) {
    const edges = edgesOf({ first, last, unit, zone }, MAX_BINS);
    if (edges) return edges;
  }
  const years = YEARS.find((step) => (last.year - first.year) / step <= MAX_BINS - 2)!;
  return steps(first.year, last.year, years).map((year) =>
    edgeAt(new Temporal.PlainDate(Math.max(year, 1), 1, 1), zone),
  );
}

/** Returns the multiples of `step` from at or below `low` to above `high`. */
function steps(low: number, high: number, step: number): number[] {
  const [first, last] = [Math.floor(low / step), Math.floor(high / step) + 1];
  return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
}
