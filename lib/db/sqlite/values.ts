/** Callers' text as values. Any SQLite column can hold any storage class, so the data settles what is meant. */
import { invalid, isFailure, type Failure, type Input } from "../../failure";
import type { Condition, Value } from "../../paging/condition";
import type { Shortened } from "../../paging/shorten";
import { leadsIndex, type Column, type Table } from "../../paging/table";
import { base64ToHex } from "../bytes";
import type { Run } from "../runner";
import { all, any, columnRef, sql, tableRef, type Sql } from "../sql";
import type { ValueFilter } from "../types";
import { condition, orderBy } from "./conditions";
import { formatSeconds, parseInstant, type Instant } from "./instant";
import { readProfile, type Profile, type TextSpelling } from "./profile";
import { decodeValue, numberValue, renderValue } from "./stored";
import { compareText, shortestText, timeAsNumber } from "./times";
import { traitsOf } from "./traits";

export async function bindFilter(
  run: Run,
  table: Table,
  { column, op, inputs }: ValueFilter,
): Promise<Condition[]> {
  const reader = new ValueReader(run, table, column);
  if (op !== "in") {
    const bound = await reader.readBound(inputs[0]!);
    return typeof bound === "string"
      ? [{ column, op, value: bound }]
      : compareText(column, op, ...bound);
  }
  const values: Value[] = [];
  const instants: Condition[][] = [];
  for (const input of inputs) {
    const time = isDate(input.value) ? await reader.readTime(input) : null;
    if (time === null) values.push(...(await reader.readMeanings(input)));
    else if (typeof time === "string") values.push(time);
    // A plain equality lets an index go on to serve the order.
    else if (time[1].dateOnly && input.value.length === 10) values.push(`t${input.value}`);
    else instants.push(compareText(column, "eq", ...time));
  }
  const listed: Condition =
    values.length === 1 ? { column, op: "eq", value: values[0]! } : { column, op: "in", values };
  const choices = values.length > 0 ? [[listed], ...instants] : instants;
  if (choices.length === 1) return choices[0]!;
  return [{ column, op: "native", test: any(choices.map((choice) => all(choice.map(condition)))) }];
}

/** Rows tie with a place only if it is spelled exactly as they are, so a stored spelling is preferred. */
export async function bindValue(
  run: Run,
  table: Table,
  column: Column,
  input: Input,
): Promise<Value> {
  const reader = new ValueReader(run, table, column);
  const verbatim: Condition[] = [{ column, op: "eq", value: `t${input.value}` }];
  const bound = await reader.readBound(input).catch(async (refusal: unknown) => {
    const stored = isFailure(refusal, "invalid") ? await reader.firstWhere(verbatim) : null;
    return stored ?? Promise.reject(refusal);
  });
  if (typeof bound === "string") return bound;
  const [instant, spelling] = bound;
  const second = compareText(column, "gte", { ...instant, fraction: "" }, spelling);
  return (
    (await reader.firstWhere(verbatim)) ??
    (await reader.firstWhere(compareText(column, "eq", instant, spelling))) ??
    // `…:00Z` sorts after `…:00.5`, so a time between stored ones goes just after the last one before it.
    justAfter(
      await reader.firstWhere([...second, ...compareText(column, "lt", instant, spelling)], true),
    ) ??
    `t${shortestText(instant, spelling)}`
  );
}

function justAfter(text: Value | null): Value | null {
  return text && text + (text[0] === "t" ? "~" : "7E7E");
}

function isDate(text: string): boolean {
  return /^\d{4}-\d\d/.test(text) && parseInstant(text) !== null;
}

/** A number in the column's unit, or an instant to compare with its text. */
type Time = Value | [Instant, TextSpelling];

/** Reads inputs for one column, and looks at its data only when they could mean several things. */
class ValueReader {
  private profiled: Promise<Profile> | undefined;

  constructor(
    private readonly run: Run,
    private readonly table: Table,
    private readonly column: Column,
  ) {}

  /** One value to order by. On a column of times, it has to be a time. */
  async readBound(input: Input): Promise<Time> {
    const number = numberValue(input.value);
    if (number && /INT|REAL|FLOA|DOUB|DEC|NUM/i.test(this.column.type)) return number;
    const time = await this.readTime(input);
    if (time !== null) return time;
    const { spelling, seen } = await this.profile();
    if (spelling && (spelling.kind === "text" || !number)) {
      throw this.refusal(input, "holds times; give one in ISO 8601, as in 2031-05-06T01:00:00Z");
    }
    if (number && seen.number > 0) return number;
    const share = (value: Value): number =>
      seen[value[0] === "t" ? "text" : value[0] === "b" ? "blob" : "number"];
    return (await this.readMeanings(input)).toSorted((a, b) => share(b) - share(a))[0]!;
  }

  async readTime({ value }: Input): Promise<Time | null> {
    const instant = parseInstant(value);
    const spelling = instant && (await this.profile()).spelling;
    if (!instant || !spelling) return null;
    // In a column of numbers, `2031` is a number and not a year.
    if (spelling.kind !== "text") return isDate(value) ? timeAsNumber(instant, spelling) : null;
    // Text is in time order only if that day's rows all use one separator. An index can tell at once.
    const other = formatSeconds(instant.seconds, spelling.separator === "T" ? " " : "T").slice(
      0,
      11,
    );
    const uniform =
      leadsIndex(this.table, this.column) && !(await this.holds(`t${other}`, `t${other}~`));
    return [instant, { ...spelling, sortsByTime: spelling.sortsByTime && uniform }];
  }

  /** The stored values that this text could stand for. */
  async readMeanings(input: Input): Promise<Value[]> {
    const text = `t${input.value}`;
    const number = numberValue(input.value);
    const { affinity } = traitsOf(this.column);
    if (affinity === "text") return [text];
    if (affinity === "numeric" && number) return [number];
    const truth =
      affinity === "numeric" ? ["false", "true"].indexOf(input.value.toLowerCase()) : -1;
    if (truth >= 0) {
      // One meaning lets an index serve the order. It is worth ruling out the other only where that is a seek.
      const onlyNumbers = leadsIndex(this.table, this.column) && !(await this.holds("t", null));
      return onlyNumbers ? [`i${truth}`] : [`i${truth}`, text];
    }
    const hex = base64ToHex(input.value);
    const seen = hex === null ? null : (await this.profile()).seen;
    const blobs = seen?.blob ? [`b${hex}`] : [];
    if (seen?.blob && seen.number + seen.text === 0) return blobs;
    // All text and blobs sort after all numbers.
    if (affinity === "numeric" && !(await this.holds("t", null)) && (await this.holds(null, "t"))) {
      throw this.refusal(input, "holds only numbers, and this is not one");
    }
    return [...(number ? [number] : []), text, ...blobs];
  }

  async firstWhere(tests: Condition[], highest = false): Promise<Value | null> {
    const { column, table } = this;
    const order = highest
      ? sql`ORDER BY ${orderBy({ column, descending: true, nullsFirst: false })}`
      : sql``;
    const [row] = await this.run<{
      stored: string;
    }>(sql`SELECT ${renderValue(columnRef(column))} AS stored
      FROM ${tableRef(table)} WHERE ${all(tests.map(condition))} ${order} LIMIT 1`);
    return row ? decodeValue(row.stored, traitsOf(column).utf8) : null;
  }

  private async holds(from: Value | null, before: Value | null): Promise<boolean> {
    const { column } = this;
    const tests: Condition[] = [];
    if (from !== null) tests.push({ column, op: "gte", value: from });
    if (before !== null) tests.push({ column, op: "lt", value: before });
    return (await this.firstWhere(tests)) !== null;
  }

  private profile(): Promise<Profile> {
    return (this.profiled ??= readProfile(this.run, this.table, this.column));
  }

  private refusal(input: Input, reason: string): Failure {
    return invalid(input, `${this.column.name} ${reason}.`);
  }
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
