/** Turns a caller's text into a value of a column's type, and refuses what the server would coerce. */
import Decimal from "decimal.js";
import type { ShortenedLookup } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { invalidValue } from "@/lib/db/execution/errors";
import { columnRef, integer, raw, sql, tableRef } from "@/lib/db/sql/fragments";
import { base64ToHex, unwrapBytes } from "@/lib/db/values/bytes";
import { ticksAt } from "@/lib/db/values/clock";
import { formatSeconds, parseDate, parseInstant } from "@/lib/db/values/instant";
import { asJson } from "@/lib/db/values/json-members";
import type { Value } from "@/lib/paging/condition";
import type { Shortened } from "@/lib/paging/shorten";
import type { Column, Table } from "@/lib/schema/table";
import { DIGEST_LENGTH } from "@/lib/shared/digest";
import { invalid, type Input } from "@/lib/shared/failure";
import { kindOf, traitsOf } from "../catalog/traits";
import { asExactText, asUtf8, isExact, isValue, storedValue } from "../compile/values";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
/** BOOLEAN is a TINYINT. */
const BOOLEANS: Record<string, string> = { true: "1", false: "0" };
/** A date with a zero for its month or day, which is no instant but can be stored. */
const ZERO_IN_DATE = /^\d{4}-(00-\d\d|\d\d-00)/;

/** `round` settles a time that falls between two microseconds. */
export async function bindValue(
  run: Run,
  table: Table,
  column: Column,
  input: Input,
  round: "down" | "up" = "down",
): Promise<Value> {
  const isListed = ["enum", "set"].includes(kindOf(column));
  const value = isListed
    ? await positionOf(run, table, column, input.value)
    : readValue(column, input.value, round);
  if (value !== null && isValue(column, value) && (await canHold(run, column, input.value)))
    return value;
  if (kindOf(column) === "bytes")
    throw invalid(input, `${column.name} holds bytes; give them in base64.`);
  throw invalidValue(input, column);
}

function readValue(column: Column, text: string, round: "down" | "up"): Value | null {
  const instant = column.clock && parseDate(text);
  const number = instant
    ? ticksAt(instant, column.clock!).decimal
    : Object.hasOwn(BOOLEANS, text) && /^(tinyint|bit|int)/.test(column.type)
      ? BOOLEANS[text]!
      : NUMBER.exec(text.trim())?.[0];
  switch (kindOf(column)) {
    case "integer":
    case "decimal":
    case "bit":
    case "year": {
      const digits = number === undefined ? null : new Decimal(number).toFixed();
      // The server would round a longer number.
      return digits !== null && digits.replace(/\D/g, "").length <= 65 ? digits : null;
    }
    case "float":
      return number === undefined ? null : String(Math.fround(Number(number)));
    case "double":
      return number === undefined ? null : String(Number(number));
    case "date":
    case "datetime":
    case "timestamp":
      return readTime(text, round);
    case "bytes":
      return base64ToHex(unwrapBytes(text) ?? text)?.toUpperCase() ?? null;
    case "text":
    case "label":
      return isExact(column) ? text : `t${text}`;
    case "member":
      return asJson(text);
    default:
      return text;
  }
}

function readTime(text: string, round: "down" | "up"): Value | null {
  if (ZERO_IN_DATE.test(text)) return text.replace("T", " ").replace(/Z$/, "");
  const instant = parseInstant(text);
  if (!instant) return null;
  const { seconds, fraction } = instant;
  const micros =
    Number(fraction.slice(0, 6).padEnd(6, "0")) + Number(round === "up" && fraction.length > 6);
  const whole = formatSeconds(seconds + Math.floor(micros / 1e6), " ");
  return `${whole}.${String(micros % 1e6).padStart(6, "0")}`;
}

/** Returns an ENUM's position or a SET's bits, or null if the type has no such label. */
async function positionOf(
  run: Run,
  table: Table,
  column: Column,
  text: string,
): Promise<Value | null> {
  const labels = traitsOf(column).labels!;
  if (kindOf(column) === "enum" && (text === "" || labels.includes(text)))
    return String(labels.indexOf(text) + 1);
  const members = text === "" ? [] : text.split(",").map((label) => labels.indexOf(label));
  if (kindOf(column) === "set" && !members.includes(-1))
    return String(members.reduce((bits, member) => bits | (1n << BigInt(member)), 0n));
  // The catalog shows a character of four bytes as a question mark, so such a label is looked up in the rows.
  if (!labels.some((label) => label.includes("?"))) return null;
  const ref = columnRef(column);
  const [row] = await run<{ position: string }>(
    sql`SELECT ${storedValue(column, ref)} AS position FROM ${tableRef(table)} WHERE ${asExactText(ref)} = ${text} LIMIT 1`,
  );
  return row?.position ?? null;
}

/** Whether the column's character set has every character of the text. The server would put a `?` for any other. */
export async function canHold(run: Run, column: Column, text: string): Promise<boolean> {
  const { charset = "utf8mb4" } = traitsOf(column);
  if (charset === "utf8mb4" || !/\P{ASCII}/u.test(text)) return true;
  const [row] = await run<{ kept: string }>(
    sql`SELECT ${asUtf8(sql`CONVERT(${text} USING ${raw(charset)})`)} AS kept`,
  );
  return row!.kept === text;
}

export function findShortened(column: Column, { digest, prefix }: Shortened): ShortenedLookup {
  const matches = sql`left(sha2(${storedValue(column, columnRef(column))}, 256), ${integer(DIGEST_LENGTH)}) = ${digest}`;
  const floor = kindOf(column) === "bytes" ? prefix?.slice(0, prefix.length & ~1) : prefix;
  return { matches, floor: floor !== undefined && isValue(column, floor) ? floor : null };
}
