/** Callers' text as values. On PostgreSQL a value is its type's own text, so the database does the parsing. */
import { DIGEST_LENGTH } from "../../digest";
import { invalid, isFailure, type Input } from "../../failure";
import type { Condition, Value } from "../../paging/condition";
import type { Shortened } from "../../paging/shorten";
import type { Column } from "../../paging/table";
import { base64ToHex } from "../bytes";
import type { Run } from "../runner";
import { columnRef, raw, sql, type Sql } from "../sql";
import type { ValueFilter } from "../types";
import { valueSql } from "./conditions";
import { traitsOf } from "./traits";

export function bindValue(column: Column, input: Input): Value {
  if (traitsOf(column).array) return arrayLiteral(input.value);
  if (traitsOf(column).builtin !== "bytea") return input.value;
  const hex = base64ToHex(input.value);
  if (hex === null) throw invalid(input, `${column.name} holds bytes; give them in base64.`);
  return `\\x${hex}`;
}

/** An array as it is shown, `[1,"a"]`, in PostgreSQL's spelling. That spelling passes unchanged. */
function arrayLiteral(text: string): Value {
  if (!/^\[.*\]$/s.test(text)) return text;
  return text.replace(/"(?:[^"\\]|\\.)*"|[[\]]/g, (token) => {
    if (token.length === 1) return token === "[" ? "{" : "}";
    try {
      return `"${(JSON.parse(token) as string).replace(/["\\]/g, "\\$&")}"`;
    } catch {
      return token;
    }
  });
}

export function bindFilter({ column, op, inputs }: ValueFilter): Condition[] {
  const values = inputs.map((input) => bindValue(column, input));
  if (op !== "in") return [{ column, op, value: values[0]! }];
  return [values.length === 1 ? { column, op: "eq", value: values[0]! } : { column, op, values }];
}

export async function accepts(run: Run, column: Column, value: Value): Promise<boolean> {
  try {
    await run(sql`SELECT ${valueSql(column, value)} IS NULL AS missing`);
    return true;
  } catch (error) {
    if (isFailure(error, "bad-value", "unreadable")) return false;
    throw error;
  }
}

export function findShortened(
  column: Column,
  { digest, prefix }: Shortened,
): { matches: Sql; floor: Value | null } {
  const hash = sql`encode(sha256(convert_to(CAST(${columnRef(column)} AS text), 'UTF8')), 'hex')`;
  const matches = sql`left(${hash}, ${raw(String(DIGEST_LENGTH))}) = ${digest}`;
  const { textual, builtin } = traitsOf(column);
  if (prefix === undefined) return { matches, floor: null };
  if (builtin === "bytea") return { matches, floor: prefix.slice(0, prefix.length & ~1) };
  return { matches, floor: textual ? prefix : null };
}
