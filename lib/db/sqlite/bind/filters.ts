/** Turns a caller's filter into conditions on what a SQLite column really holds. */
import type { ValueFilter } from "@/lib/db/dialect/binder";
import type { Run } from "@/lib/db/dialect/runner";
import { anyOfAll, raw, sql } from "@/lib/db/sql/fragments";
import { parseDate } from "@/lib/db/values/instant";
import type { Comparison, Condition, Value } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import type { Input } from "@/lib/shared/failure";
import { columnRef, traitsOf } from "../catalog/traits";
import { condition } from "../compile/conditions";
import { bindMemberFilter } from "./members";
import { sortsApart } from "./profile";
import { compareDigits, compareText, timeAsNumber, unitTests } from "./times";
import { ValueReader, type Time } from "./value-reader";

/** What one input matches: any of some stored values, or any of some lists of conditions. */
interface Matches {
  values: Value[];
  choices: Condition[][];
}

/** `ownConnection` says whether the SQL functions that `file-connection.ts` defines can be used. */
export async function bindFilter(
  run: Run,
  table: Table,
  { column, op, inputs }: ValueFilter,
  ownConnection: boolean,
): Promise<Condition[]> {
  if (column.member) return bindMemberFilter({ column, op, inputs });
  const reader = new ValueReader(run, table, column);
  if (op !== "in") {
    const bound = await reader.readBound(inputs[0]!);
    return typeof bound === "string"
      ? [{ column, op, value: bound }]
      : compareTime(column, op, bound);
  }
  const found: Matches[] = [];
  for (const input of inputs) found.push(await matchesOf(reader, input, ownConnection));
  const values = [...new Set(found.flatMap((one) => one.values))];
  const listed: Condition =
    values.length === 1
      ? { column, op: "eq", value: values[0]! }
      : { column, op: "in", values, ...(inputs.length === 1 && { spellings: true }) };
  return anyOf(column, [
    ...(values.length > 0 ? [[listed]] : []),
    ...found.flatMap((one) => one.choices),
  ]);
}

function anyOf(column: Column, choices: Condition[][]): Condition[] {
  if (choices.length === 1) return choices[0]!;
  return [{ column, op: "native", test: anyOfAll(choices, condition) }];
}

function compareTime(column: Column, op: Comparison, { instant, formats }: Time): Condition[] {
  // All text sorts after all numbers, so a lower bound on numbers is closed off from it.
  const onlyNumbers: Condition = { column, op: "lt", value: "t" };
  const choices = formats.map((format): Condition[] => {
    if (format.kind === "text") return compareText(column, op, instant, format);
    const value = timeAsNumber(instant, format);
    const inUnit = unitTests(column, format).map((test): Condition => ({
      column,
      op: "native",
      test,
    }));
    if (format.inText) return [...compareDigits(column, op, value), ...inUnit];
    return [{ column, op, value }, ...(op.startsWith("g") ? [onlyNumbers] : []), ...inUnit];
  });
  return anyOf(column, choices);
}

async function matchesOf(
  reader: ValueReader,
  input: Input,
  ownConnection: boolean,
): Promise<Matches> {
  if (ownConnection && input.value.includes("\uFFFD"))
    return { values: [], choices: [shownAs(reader.column, input.value)] };
  const time = parseDate(input.value) && (await reader.readTime(input));
  return time
    ? sameInstant(reader.column, input.value, time)
    : { values: await reader.readMeanings(input), choices: asLongReal(reader, input.value) };
}

/**
 * Matches a large real that JavaScript has written as a whole number that is only close to it. Only a column that does
 * not convert its values needs this.
 */
function asLongReal({ table, column }: ValueReader, text: string): Condition[][] {
  const real = Number(text);
  const isRounded = /^-?\d+$/.test(text) && String(real) === text && BigInt(real) !== BigInt(text);
  if (!isRounded || (table.kind === "table" && traitsOf(column).affinity !== "none")) return [];
  const test = sql`typeof(${columnRef(column)}) = 'real'`;
  return [
    [
      { column, op: "eq", value: `r${real}` },
      { column, op: "native", test },
    ],
  ];
}

/** Matches the instant in each of the column's formats, and always the very text that was given. */
function sameInstant(column: Column, text: string, { instant, formats }: Time): Matches {
  const matches: Matches = { values: [], choices: [] };
  let coversText = false;
  for (const format of formats) {
    if (format.kind === "number") matches.values.push(timeAsNumber(instant, format));
    // A plain equality lets an index go on to serve the order.
    else if (format.dateOnly && text.length === 10)
      matches.values.push(`t${text.replace(/[-/]/g, format.dateSeparator)}`);
    else {
      const sortsByTime = format.sortsByTime && !sortsApart(text);
      matches.choices.push(compareText(column, "eq", instant, { ...format, sortsByTime }));
      coversText =
        text[4] === format.dateSeparator && /^.{7}[-/]..($|[T ][^a-z]*($|[ [].*))/.test(text);
    }
  }
  if (!coversText) matches.values.push(`t${text}`);
  return matches;
}

/**
 * Matches text with invalid bytes by how it is shown, with U+FFFD in their place. An index can seek by the text before
 * the first one.
 */
export function shownAs(column: Column, text: string): Condition[] {
  const { collation, utf8 } = traitsOf(column);
  const ref = columnRef(column);
  const test = sql`typeof(${ref}) = 'text' AND rowseek_as_shown(${ref}) = ${text} COLLATE ${raw(collation)}`;
  const start = text.slice(0, text.indexOf("\uFFFD"));
  const bounds: Condition[] = [
    { column, op: "gte", value: `x${Buffer.from(start).toString("hex")}80` },
    {
      column,
      op: "lt",
      value: `x${Buffer.from(start).toString("hex")}${"FF".repeat(text.length + 1)}`,
    },
  ];
  return [...(utf8 ? bounds : []), { column, op: "native", test }];
}
