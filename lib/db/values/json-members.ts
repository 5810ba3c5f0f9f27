/** What a filter's text means for a member of JSON, where a string is written without its quotes. */
import { parseExact } from "@/lib/shared/json";

/** Whether a step of a path can be an array's index. */
export function isIndex(step: string): boolean {
  return /^(0|[1-9]\d{0,8})$/.test(step);
}

export function isJsonNumber(text: string): boolean {
  return /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d{1,3})?$/i.test(text);
}

/**
 * Returns the text as JSON. Text that cannot be JSON is taken for a string without its quotes, as the browser shows
 * one.
 */
export function asJson(text: string): string {
  return /^\s*[[{"]/.test(text) || parseJson(text) !== undefined ? text : JSON.stringify(text);
}

/** Parses JSON with its digits kept. Returns undefined if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    JSON.parse(text);
    return parseExact(text);
  } catch {
    return undefined;
  }
}

const DATE = "(?!0000)[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
const TIME = "[T ]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,9})?)?";
const ZONE = " ?(Z|[+-](0[0-9]|1[0-5])(:?[0-5][0-9])?)";
/** A pattern for both JavaScript and SQL. */
export const ISO_TIME = `^${DATE}(${TIME}(${ZONE})?)?$`;
/** How many of a column's first values show what it holds. */
export const SAMPLED_VALUES = 40;

/** Returns null unless most of a member's sampled values are ISO 8601 times. */
export function judgeTimes(sampled: string[]): { dateOnly: boolean } | null {
  const times = sampled.filter((text) => new RegExp(ISO_TIME).test(text));
  if (times.length * 2 < sampled.length) return null;
  return { dateOnly: times.length > 0 && times.every((text) => text.length === 10) };
}
