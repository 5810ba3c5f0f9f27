import type { Value } from "./condition";

/** Values for the leading columns of an order. */
export type Values = (Value | null)[];

/**
 * A gap between rows: just before, or just after, all rows that begin with these values.
 * It stays meaningful when those rows are deleted.
 */
export interface Place<V = Value> {
  values: (V | null)[];
  side: "before" | "after";
}

export const START: Place = { values: [], side: "before" };
export const END: Place = { values: [], side: "after" };

/** Returns the same gap as the reversed order names it. */
export function mirror(place: Place): Place {
  return { values: place.values, side: place.side === "before" ? "after" : "before" };
}

/** Whether two places are written alike. Only the database can tell whether others name the same gap. */
export function isSamePlace(one: Place, other: Place): boolean {
  return one.side === other.side && JSON.stringify(one.values) === JSON.stringify(other.values);
}
