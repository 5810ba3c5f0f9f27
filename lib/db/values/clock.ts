/** Converts times to the numbers that a column stores them as. */
import type { Clock } from "@/lib/schema/table";
import type { Instant } from "./instant";

export const DAY = 86_400;

const FRACTION_DIGITS = 30;

export interface Ticks {
  /** The whole ticks at or before the instant. */
  floor: bigint;
  /** Whether the instant falls on a tick. */
  whole: boolean;
  /** The ticks as a decimal number, with more digits than any column holds. */
  decimal: string;
}

/**
 * Counts a clock's ticks at an instant. It uses big integers, since microseconds since 1601 are more than a float
 * holds.
 */
export function ticksAt({ seconds, fraction }: Instant, { epoch, ticksPerDay }: Clock): Ticks {
  const scale = 10n ** BigInt(FRACTION_DIGITS);
  const part = BigInt(fraction.slice(0, FRACTION_DIGITS).padEnd(FRACTION_DIGITS, "0"));
  const scaled = ((BigInt(seconds - epoch) * scale + part) * BigInt(ticksPerDay)) / BigInt(DAY);
  const rest = ((scaled % scale) + scale) % scale;
  const floor = (scaled - rest) / scale;
  if (rest === 0n) return { floor, whole: true, decimal: String(floor) };
  const size = scaled < 0n ? -scaled : scaled;
  const digits = String(size % scale).padStart(FRACTION_DIGITS, "0");
  return { floor, whole: false, decimal: `${scaled < 0n ? "-" : ""}${size / scale}.${digits}` };
}
