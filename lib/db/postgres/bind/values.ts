/** Callers' text as values. On PostgreSQL a value is its type's own text, so the database does the parsing. */
import type { ShortenedLookup } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { columnRef, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { base64ToHex, SHOWN_BYTES, unwrapBytes } from "@/lib/db/values/bytes";
import { ticksAt } from "@/lib/db/values/clock";
import { parseDate } from "@/lib/db/values/instant";
import { asJson, parseJson } from "@/lib/db/values/json-members";
import type { Value } from "@/lib/paging/condition";
import type { Shortened } from "@/lib/paging/shorten";
import type { Column } from "@/lib/schema/table";
import { DIGEST_LENGTH } from "@/lib/shared/digest";
import { invalid, isFailure, type Input } from "@/lib/shared/failure";
import { stringifyExact } from "@/lib/shared/json";
import { isJson, traitsOf } from "../catalog/traits";
import { valueSql } from "../compile/conditions";

/**
 * Turns text into a value of the column's type. `round` settles a time that falls between two ticks of a column of
 * whole numbers.
 */
export function bindValue(column: Column, input: Input, round: "down" | "up" = "down"): Value {
  const traits = traitsOf(column);
  const instant = column.clock && parseDate(input.value);
  if (instant) {
    const { floor, whole, decimal } = ticksAt(instant, column.clock!);
    if (!/^int[248]$/.test(traits.builtin ?? "")) return decimal;
    const ticks = whole || round === "down" ? floor : floor + 1n;
    return String(ticks > MAX_TICKS ? MAX_TICKS : ticks < -MAX_TICKS ? -MAX_TICKS : ticks);
  }
  if (traits.element) return arrayLiteral(column, input);
  if (isJson(traits)) return asJson(input.value);
  return traits.builtin === "bytea" ? bytesLiteral(column, input, input.value) : input.value;
}

const MAX_TICKS = 2n ** 63n - 1n;

function bytesLiteral(column: Column, input: Input, text: string): Value {
  const hex = base64ToHex(unwrapBytes(text) ?? text);
  if (hex === null) throw invalid(input, `${column.name} holds bytes; give them in base64.`);
  return `\\x${hex}`;
}

const ARRAY_TOKEN = new RegExp(String.raw`${SHOWN_BYTES}|"(?:[^"\\]|\\.)*"|[[\]]`, "g");

/**
 * Converts an array as the API shows it, `[1,"a"]`, to PostgreSQL's `{1,"a"}`. Text in that form already is left alone.
 */
function arrayLiteral(column: Column, input: Input): Value {
  const text = input.value;
  if (!/^\[.*\]$/s.test(text)) return text;
  const quote = (item: string): string => `"${item.replace(/["\\]/g, "\\$&")}"`;
  const items = isJson(traitsOf(column).element!) && parseJson(text);
  if (Array.isArray(items))
    return `{${items.map((item) => (item === null ? "NULL" : quote(stringifyExact(item))))}}`;
  return text.replace(ARRAY_TOKEN, (token) => {
    if (token.length === 1) return token === "[" ? "{" : "}";
    if (token[0] === "{") return quote(bytesLiteral(column, input, token));
    const item = parseJson(token);
    return typeof item === "string" ? quote(item) : token;
  });
}

/** Whether the database's encoding has every character of the text. Only one such as LATIN1 has to be asked. */
export async function canHold(run: Run, column: Column, text: string): Promise<boolean> {
  if (/^(UTF8|SQL_ASCII)$/.test(traitsOf(column).encoding) || !/\P{ASCII}/u.test(text)) return true;
  return isValid(run, sql`CAST(${text.replaceAll("\0", "")} AS text)`);
}

export function accepts(run: Run, column: Column, value: Value): Promise<boolean> {
  return isValid(run, valueSql(column, value));
}

export async function isValid(run: Run, value: Sql): Promise<boolean> {
  try {
    await run(sql`SELECT ${value} IS NULL AS missing`);
    return true;
  } catch (error) {
    if (isFailure(error, "bad-value", "unreadable")) return false;
    throw error;
  }
}

export function findShortened(column: Column, { digest, prefix }: Shortened): ShortenedLookup {
  const hash = sql`encode(sha256(convert_to(CAST(${columnRef(column)} AS text), 'UTF8')), 'hex')`;
  const matches = sql`left(${hash}, ${raw(String(DIGEST_LENGTH))}) = ${digest}`;
  const { textual, builtin } = traitsOf(column);
  if (prefix === undefined) return { matches, floor: null };
  if (builtin === "bytea") return { matches, floor: prefix.slice(0, prefix.length & ~1) };
  return { matches, floor: textual ? prefix : null };
}
