/** Callers' text as values. Any SQLite column can hold any storage class, so the data settles what is meant. */
import { type Input, invalid } from "../../failure";
import type { Condition, Value } from "../../paging/condition";
import type { Shortened } from "../../paging/shorten";
import type { Column, Table } from "../../paging/table";
import { base64ToHex } from "../bytes";
import { all, any, columnRef, type Sql, sql, tableRef } from "../sql";
import type { Run, ValueFilter } from "../types";
import { condition } from "./conditions";
import { type Instant, parseInstant } from "./instant";
import { decodeValue, numberValue, renderValue } from "./stored";
import {
  compareText,
  isSpelled,
  readSpelling,
  shortestText,
  type Spelling,
  unixValue,
} from "./times";
import { traitsOf } from "./traits";

export async function bindFilter(
  run: Run,
  table: Table,
  { column, op, inputs }: ValueFilter,
): Promise<Condition[]> {
  const mayBeTime = op !== "in" || inputs.some(({ value }) => isDate(value));
  const spelling = mayBeTime ? await spellingFor(run, table, column, inputs) : null;
  if (op !== "in") {
    const input = inputs[0]!;
    const instant = instantFor(input.value, spelling);
    if (spelling?.kind === "text" && instant) return compareText(column, op, instant, spelling);
    if (spelling?.kind === "unix" && instant)
      return [{ column, op, value: unixValue(instant, spelling) }];
    if (spelling && (spelling.kind === "text" || !numberValue(input.value))) {
      throw invalid(
        input,
        `${column.name} holds times; give one in ISO 8601, as in 2031-05-06T01:00:00Z.`,
      );
    }
    return [{ column, op, value: (await meaningsOf(run, table, column, input))[0]! }];
  }
  const values: Value[] = [];
  const instants: Condition[][] = [];
  for (const input of inputs) {
    const instant = isDate(input.value) ? instantFor(input.value, spelling) : null;
    if (spelling?.kind === "unix" && instant) values.push(unixValue(instant, spelling));
    else if (spelling?.kind === "text" && instant && !isSpelled(input.value, spelling)) {
      instants.push(compareText(column, "eq", instant, spelling));
    } else values.push(...(await meaningsOf(run, table, column, input)));
  }
  const listed: Condition =
    values.length === 1 ? { column, op: "eq", value: values[0]! } : { column, op: "in", values };
  const choices = values.length > 0 ? [[listed], ...instants] : instants;
  if (choices.length === 1) return choices[0]!;
  return [{ column, op: "native", test: any(choices.map((choice) => all(choice.map(condition)))) }];
}

export async function bindValue(
  run: Run,
  table: Table,
  column: Column,
  input: Input,
): Promise<Value> {
  const spelling = isDate(input.value) ? await spellingFor(run, table, column, [input]) : null;
  const instant = instantFor(input.value, spelling);
  if (!spelling || !instant) return (await meaningsOf(run, table, column, input))[0]!;
  if (spelling.kind === "unix") return unixValue(instant, spelling);
  // Rows tie with a place only if it is spelled exactly as they are, so a stored spelling is preferred.
  const first = (where: Sql): Sql =>
    sql`(SELECT ${renderValue(columnRef(column))} FROM ${tableRef(table)} WHERE ${where} LIMIT 1)`;
  const verbatim = condition({ column, op: "eq", value: `t${input.value}` });
  const sameInstant = all(compareText(column, "eq", instant, spelling).map(condition));
  const [row] = await run<{ stored: string | null }>(
    sql`SELECT coalesce(${first(verbatim)}, ${first(sameInstant)}) AS stored`,
  );
  if (row!.stored !== null) return decodeValue(row!.stored, traitsOf(column).utf8);
  return `t${isSpelled(input.value, spelling) ? input.value : shortestText(instant, spelling)}`;
}

function isDate(text: string): boolean {
  return /^\d{4}-\d\d/.test(text) && parseInstant(text) !== null;
}

/** Plain numbers on a column declared to hold numbers are never times in need of converting. */
async function spellingFor(
  run: Run,
  table: Table,
  column: Column,
  inputs: Input[],
): Promise<Spelling | null> {
  const plain =
    /INT|REAL|FLOA|DOUB|DEC|NUM/i.test(column.type) &&
    inputs.every(({ value }) => numberValue(value));
  return plain ? null : readSpelling(run, table, column);
}

/** In a column of Unix times, `2031` is a number and not a year. */
function instantFor(text: string, spelling: Spelling | null): Instant | null {
  return spelling?.kind === "text" || (spelling && isDate(text)) ? parseInstant(text) : null;
}

/** The stored values that this text could stand for, likeliest first. */
async function meaningsOf(run: Run, table: Table, column: Column, input: Input): Promise<Value[]> {
  const text = `t${input.value}`;
  const number = numberValue(input.value);
  const { affinity } = traitsOf(column);
  if (affinity === "text") return [text];
  if (affinity === "none") {
    const hex = /BLOB/i.test(column.type) ? base64ToHex(input.value) : null;
    return [...(hex === null ? [] : [`b${hex}`]), ...(number ? [number] : []), text];
  }
  if (number) return [number];
  const holds = async (storage: "numbers" | "text"): Promise<boolean> => {
    // All text sorts after all numbers, so with an index this is one seek.
    const test = condition({ column, op: storage === "text" ? "gte" : "lt", value: "t" });
    return (
      (await run(sql`SELECT 1 AS one FROM ${tableRef(table)} WHERE ${test} LIMIT 1`)).length > 0
    );
  };
  const truth = ["false", "true"].indexOf(input.value.toLowerCase());
  if (truth >= 0) {
    // One meaning lets an index serve the order. It is worth ruling out the other only where that is a seek.
    const leadsIndex = table.indexes.some(({ terms }) => terms[0]?.column === column);
    return leadsIndex && !(await holds("text")) ? [`i${truth}`] : [`i${truth}`, text];
  }
  if (!(await holds("text")) && (await holds("numbers"))) {
    throw invalid(input, `${column.name} holds only numbers, and this is not one.`);
  }
  return [text];
}

export function findShortened(
  column: Column,
  { digest, prefix }: Shortened,
): { matches: Sql; floor: Value | null } {
  const utf8 = traitsOf(column).utf8 ? 1 : 0;
  const matches = sql`rowseek_digest(${renderValue(columnRef(column))}, ${utf8}) = ${digest}`;
  if (prefix === undefined) return { matches, floor: null };
  // Hex is cut at a whole UTF-16 unit.
  return {
    matches,
    floor: prefix[0] === "t" ? prefix : prefix.slice(0, 1 + ((prefix.length - 1) & ~3)),
  };
}
