/** Finds the stored value that a page starts at: one that a caller typed, or one that a cursor had to shorten. */
import type { ShortenedLookup } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { sql } from "@/lib/db/sql/fragments";
import type { Condition, Value } from "@/lib/paging/condition";
import type { Shortened } from "@/lib/paging/shorten";
import type { Column, Table } from "@/lib/schema/table";
import { isFailure, type Input } from "@/lib/shared/failure";
import { columnRef, traitsOf } from "../catalog/traits";
import { renderValue } from "../compile/stored-values";
import { shownAs } from "./filters";
import { memberValues } from "./members";
import { compareText, shortestText, timeAsNumber } from "./times";
import { ValueReader, type Time } from "./value-reader";

/**
 * Returns the value to start a page at. Rows tie with it only if it is written exactly as they are, so a stored form is
 * preferred.
 */
export async function bindValue(
  run: Run,
  table: Table,
  column: Column,
  input: Input,
  ownConnection: boolean,
): Promise<Value> {
  if (column.member) return memberValues(input.value)[0]!;
  const reader = new ValueReader(run, table, column);
  const stored = (...values: Value[]): Promise<Value | null> =>
    reader.firstWhere([{ column, op: "in", values }]);
  if (ownConnection && input.value.includes("\uFFFD"))
    return (await reader.firstWhere(shownAs(column, input.value))) ?? `t${input.value}`;
  const bound = await reader.readBound(input).catch(async (refusal: unknown) => {
    const found = isFailure(refusal, "invalid")
      ? await stored(...(await reader.readMeanings(input)))
      : null;
    return found ?? Promise.reject(refusal);
  });
  if (typeof bound !== "string")
    return (await stored(`t${input.value}`)) ?? placeTime(reader, bound);
  const meanings = await reader.readMeanings(input);
  if (meanings.length < 2 || (await stored(bound))) return bound;
  return (await stored(...meanings)) ?? bound;
}

async function placeTime(reader: ValueReader, { instant, formats }: Time): Promise<Value> {
  const format = formats[0]!;
  if (format.kind === "number") return timeAsNumber(instant, format);
  const compare = (op: "eq" | "gte" | "lt", fraction = instant.fraction): Condition[] =>
    compareText(reader.column, op, { ...instant, fraction }, format);
  return (
    (await reader.firstWhere(compare("eq"))) ??
    // `…:00Z` sorts after `…:00.5`, so a time between stored ones goes just after the last one before it.
    justAfter(await reader.firstWhere([...compare("gte", ""), ...compare("lt")], true)) ??
    `t${shortestText(instant, format)}`
  );
}

function justAfter(text: Value | null): Value | null {
  return text && text + (text[0] === "t" ? "~" : "7E7E");
}

export function findShortened(
  column: Column,
  { digest, prefix }: Shortened,
  ownConnection: boolean,
): ShortenedLookup {
  const utf8 = traitsOf(column).utf8 ? 1 : 0;
  const matches = ownConnection
    ? sql`rowseek_digest(${renderValue(columnRef(column))}, ${utf8}) = ${digest}`
    : null;
  if (prefix === undefined) return { matches, floor: null };
  // Hex is cut at a whole UTF-16 unit.
  return {
    matches,
    floor: prefix[0] === "t" ? prefix : prefix.slice(0, 1 + ((prefix.length - 1) & ~3)),
  };
}
