import { digestOf } from "@/lib/shared/digest";
import type { Value } from "./condition";
import type { Values } from "./place";

/** What a cursor keeps of a value too long to carry. The whole value is read again from its row. */
export interface Shortened {
  digest: string;
  /** The value's beginning, kept for key columns so that an index can find the row. */
  prefix?: string;
}

export type CursorValues = (Value | Shortened | null)[];

/**
 * The most bytes of values in a cursor. It keeps one near 1,400 characters, so that `prev` and `next` fit in 4 KB of
 * headers.
 */
const MAX_BYTES = 960;
const PREFIX_BYTES = 200;

export function isShortened(value: CursorValues[number]): value is Shortened {
  return value !== null && typeof value === "object";
}

/**
 * Replaces the longest values by digests until the rest fit. Key values go last, since a whole key finds its row in one
 * seek.
 */
export function shorten(values: Values, isKey: (position: number) => boolean): CursorValues {
  // No character takes more than six bytes of JSON, and nor does a NULL, or a value's quotes and comma.
  if (values.reduce((sum, value) => sum + 6 * ((value?.length ?? 0) + 1), 2) <= MAX_BYTES)
    return values;
  const cursorValues: CursorValues = [...values];
  if (bytes(cursorValues) <= MAX_BYTES) return cursorValues;
  const candidates = values
    .flatMap((value, i) =>
      value === null ? [] : [{ value, i, key: isKey(i), size: bytes(value) }],
    )
    .sort((a, b) => Number(a.key) - Number(b.key) || b.size - a.size);
  const keyBytes = bytes(candidates.filter(({ key }) => key).map(({ value }) => value));
  // A key that cannot fit in any case is shortened first, which may save the other values.
  if (keyBytes > MAX_BYTES) candidates.sort((a, b) => b.size - a.size);
  for (const { value, i, key, size } of candidates) {
    const short: Shortened = { digest: digestOf(value), ...(key && { prefix: prefixOf(value) }) };
    if (bytes(short) < size) cursorValues[i] = short;
    if (bytes(cursorValues) <= MAX_BYTES) break;
  }
  return cursorValues;
}

/** Whether a row still holds the values that a cursor was made from. */
export function matchesDigests(cursorValues: CursorValues, values: Values): boolean {
  return cursorValues.every((kept, i) => {
    const value = values[i] ?? null;
    return !isShortened(kept) || (value !== null && digestOf(value) === kept.digest);
  });
}

function prefixOf(value: Value): string {
  let prefix = "";
  for (const character of value) {
    if (bytes(prefix + character) > PREFIX_BYTES) break;
    prefix += character;
  }
  return prefix;
}

function bytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}
