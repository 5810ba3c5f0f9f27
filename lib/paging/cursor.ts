import { hash as digest } from "node:crypto";
import { z } from "zod";
import type { Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import type { Value } from "./condition";
import type { Order } from "./order";
import { END, type Place } from "./place";
import { shorten, type Shortened } from "./shorten";

/** Where a page starts, and which way it reads from there. */
export interface Cursor<V = Value> {
  place: Place<V>;
  backward: boolean;
  /**
   * The rows to skip from the place; negative for rows before it. In keyset paging it is zero unless `skip` is given.
   */
  offset: number;
}

export function forwardFrom(place: Place, offset = 0): Cursor {
  return { place, backward: false, offset };
}

export const LAST_PAGE: Cursor = { place: END, backward: true, offset: 0 };

const VERSION = 1;
/** How every cursor begins: `{"v":` in base64. */
export const CURSOR_START = "eyJ2Ij";
/** The longest cursor that is read. It is ten times the usual maximum, to allow for a key of many long columns. */
const MAX_LENGTH = 16_000;

const shortened = z.strictObject({
  digest: z.string().regex(/^[0-9a-f]+$/),
  prefix: z.string().optional(),
});

/** The wire form. Scripts store cursors, so every later release must go on reading this one. */
const wire = z.strictObject({
  v: z.literal(VERSION),
  order: z.string(),
  side: z.enum(["before", "after"]),
  at: z.array(z.union([z.string(), shortened, z.null()])),
  back: z.literal(true).optional(),
  offset: z.int().optional(),
  sum: z.string(),
});

type Wire = z.infer<typeof wire>;

export function encodeCursor(table: Table, order: Order, cursor: Cursor): string {
  const body = JSON.stringify({
    v: VERSION,
    order: fingerprint(table, order),
    side: cursor.place.side,
    at: shorten(cursor.place.values, (i) => table.key.includes(order[i]!.column)),
    back: cursor.backward || undefined,
    offset: cursor.offset || undefined,
  });
  return Buffer.from(`${body.slice(0, -1)},"sum":"${hash(body)}"}`).toString("base64url");
}

export function decodeCursor(table: Table, order: Order, input: Input): Cursor<Value | Shortened> {
  if (input.value.length > MAX_LENGTH)
    throw invalid(
      { ...input, value: input.value.slice(0, 100) },
      `no cursor is over ${MAX_LENGTH} characters long.`,
    );
  const body = readIntact(input.value);
  if (!body)
    throw invalid(input, "this cursor is damaged or cut short. Take it whole from a link.");
  if (body.order !== fingerprint(table, order) || body.at.length > order.length) {
    throw invalid(
      input,
      "this cursor belongs to another table or order. Keep the sort, nulls and q of the link it came from.",
    );
  }
  return {
    place: { values: body.at, side: body.side },
    backward: body.back ?? false,
    offset: body.offset ?? 0,
  };
}

/** Decodes a cursor, or returns null if it is damaged. The checksum catches one changed digit, but is no signature. */
function readIntact(token: string): Wire | null {
  const bytes = Buffer.from(token, "base64url");
  if (bytes.toString("base64url") !== token) return null;
  try {
    const parsed = wire.parse(JSON.parse(bytes.toString()));
    const { sum, ...body } = parsed;
    return sum === hash(JSON.stringify(body)) ? parsed : null;
  } catch {
    return null;
  }
}

/** Returns what a cursor seems to say, with nothing checked, or null if it is not JSON. It is good only for a guess. */
export function peekAtCursor(token: string): Partial<Record<keyof Wire, unknown>> | null {
  try {
    return JSON.parse(Buffer.from(token, "base64url").toString());
  } catch {
    return null;
  }
}

/** Whether a cursor is whole, and was made for this order of this table. */
export function isCursorOf(table: Table, order: Order, token: string): boolean {
  return token.length <= MAX_LENGTH && readIntact(token)?.order === fingerprint(table, order);
}

/** A page reads one cursor and writes three, or one for each row, and all have the same fingerprint. */
const fingerprints = new WeakMap<Order, { table: Table; fingerprint: string }>();

/**
 * Hashes a table and its order, so that a cursor cannot be used with another. Tie-breakers are left out, because they
 * come and go with a table's children, and a place is valid without them.
 */
function fingerprint(table: Table, order: Order): string {
  const known = fingerprints.get(order);
  if (known?.table === table) return known.fingerprint;
  const terms = order
    .filter(({ column }) => !column.tieBreaker)
    .map((term) => [term.column.name, term.descending, term.nullsFirst]);
  const fingerprint = hash(JSON.stringify([table.schema, table.name.name, terms]));
  fingerprints.set(order, { table, fingerprint });
  return fingerprint;
}

function hash(json: string): string {
  return digest("sha256", json, "base64url").slice(0, 8);
}
