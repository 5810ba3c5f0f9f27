/**
 * Works out what a caller's text means in one column. Any SQLite column can hold any storage class, so the data
 * decides.
 */
import type { Run } from "@/lib/db/dialect/runner";
import { all, sql, tableRef } from "@/lib/db/sql/fragments";
import { base64ToHex, isShownBase64, unwrapBytes } from "@/lib/db/values/bytes";
import { parseDate, parseInstant, type Instant } from "@/lib/db/values/instant";
import type { Condition, Value } from "@/lib/paging/condition";
import { leadsIndex, type Column, type Table } from "@/lib/schema/table";
import { invalid, type Failure, type Input } from "@/lib/shared/failure";
import { columnRef, traitsOf } from "../catalog/traits";
import { condition, orderBy } from "../compile/conditions";
import { decodeValue, numberValue, renderValue } from "../compile/stored-values";
import { allSpellings, spellingsSeen, truthOf } from "./booleans";
import {
  digitFormatsOf,
  holdsUnknownTimes,
  readProfile,
  readSome,
  sortsApart,
  type Profile,
  type TextFormat,
  type TimeFormat,
} from "./profile";
import { timeAsText } from "./times";

/** An instant, and the ways that the column spells times, the commonest first. */
export interface Time {
  instant: Instant;
  formats: TimeFormat[];
}

const DECLARED_NUMBER = /INT|REAL|FLOA|DOUB|DEC|NUM/i;

/** Reads inputs for one column, and looks at its data only when they could mean several things. */
export class ValueReader {
  private profiled: Promise<Profile> | undefined;

  constructor(
    private readonly run: Run,
    readonly table: Table,
    readonly column: Column,
  ) {}

  /** Reads the bound of a comparison, such as `gte`. On a column of times, it has to be a time. */
  async readBound(input: Input): Promise<Value | Time> {
    const number = this.readNumber(input);
    if (number && DECLARED_NUMBER.test(this.column.type)) return number;
    const time = await this.readTime(input);
    if (time) return time;
    const { formats, seen } = await this.profile();
    if (formats.length > 0 && !(number && formats.some(({ kind }) => kind === "number")))
      throw this.refusal(input, "holds times; give one in ISO 8601, as in 2031-05-06T01:00:00Z");
    if (parseDate(input.value) && holdsUnknownTimes(await this.profile(), this.column, input.value))
      throw this.refusal(
        input,
        "holds times in a form that Rowseek does not know; give the bound as they are stored",
      );
    if (number && seen.number > 0) return number;
    const share = (value: Value): number =>
      seen[value[0] === "t" ? "text" : value[0] === "b" ? "blob" : "number"];
    const meanings = await this.readMeanings(input);
    const bytes = unwrapBytes(input.value) !== null && meanings.find((value) => value[0] === "b");
    return bytes || meanings.toSorted((a, b) => share(b) - share(a))[0]!;
  }

  /** Reads the text as a time in the column's formats. Returns null unless it is one and the column holds times. */
  async readTime({ value }: Input): Promise<Time | null> {
    const instant = parseInstant(value);
    if (!instant) return null;
    const profile = await this.profile();
    const inDigits = digitFormatsOf(profile, this.column);
    const found = inDigits.length > 0 ? inDigits : profile.formats;
    if (!found[0] || (found[0].kind !== "text" && !parseDate(value))) return null;
    const formats: TimeFormat[] = [];
    for (const format of found) {
      formats.push(
        format.kind === "text" && format.sortsByTime
          ? { ...format, sortsByTime: await this.isInOrderAround(instant, format) }
          : format,
      );
    }
    return { instant, formats };
  }

  /** The stored values that this text could stand for, the likeliest first. */
  async readMeanings(input: Input): Promise<Value[]> {
    const { column, table } = this;
    const { affinity } = traitsOf(column);
    const text = `t${input.value}`;
    // A view does not convert its values, whatever type its column reports.
    const converts = table.kind === "table" ? affinity : "none";
    const number = converts === "text" ? null : this.readNumber(input);
    if (number && converts === "numeric" && !/Inf/.test(input.value))
      return DECLARED_NUMBER.test(column.type)
        ? [number]
        : [number, ...(await this.readBlob(input))];
    const truths = await this.readTruth(input);
    // All text and blobs sort after all numbers.
    const isWord = affinity === "numeric" && !number && truths.length === 0;
    if (isWord && !(await this.holds("t", null)) && (await this.holds(null, "t")))
      throw this.refusal(input, "holds only numbers, and this is not one");
    return [
      ...new Set([...(number ? [number] : []), ...truths, text, ...(await this.readBlob(input))]),
    ];
  }

  /** The column's value in the first row that passes, or with `highest` the greatest such value. */
  async firstWhere(tests: Condition[], highest = false): Promise<Value | null> {
    const { column, table } = this;
    const order = highest
      ? sql`ORDER BY ${orderBy({ column, descending: true, nullsFirst: false })}`
      : sql``;
    const [row] = await this.run<{ stored: string }>(
      sql`SELECT ${renderValue(columnRef(column))} AS stored
        FROM ${tableRef(table)} WHERE ${all(tests.map(condition))} ${order} LIMIT 1`,
    );
    return row ? decodeValue(row.stored, traitsOf(column).utf8) : null;
  }

  /**
   * Reads the text as a number. A REAL column rounds a long integer as it stores it, so the caller's is rounded too.
   */
  private readNumber({ value }: Input): Value | null {
    const number = numberValue(value);
    const isReal = /^(?!.*(INT|CHAR|CLOB|TEXT|BLOB)).*(REAL|FLOA|DOUB)/i.test(this.column.type);
    return number && isReal && this.table.kind === "table" ? `r${Number(number.slice(1))}` : number;
  }

  private async readTruth({ value }: Input): Promise<Value[]> {
    const truth = truthOf(value);
    if (truth === null) return [];
    if (/BOOL|^BIT|YESNO|LOGICAL/i.test(this.column.type)) return allSpellings(truth);
    if (traitsOf(this.column).affinity === "numeric")
      return allSpellings(truth).filter((format) => format !== "i-1");
    return spellingsSeen(truth, await this.profile());
  }

  /**
   * Reads the text as a blob. Base64 as the API writes it always can be one, and other base64 only in a column that has
   * blobs.
   */
  private async readBlob({ value }: Input): Promise<Value[]> {
    const { affinity, takesBlobs } = traitsOf(this.column);
    const base64 = unwrapBytes(value) ?? value;
    const hex = takesBlobs ? base64ToHex(base64) : null;
    if (hex === null) return [];
    const likely =
      isShownBase64(base64) || (affinity !== "text" && (await this.profile()).seen.blob > 0);
    return likely ? [`b${hex}`] : [];
  }

  /**
   * Whether the column's text sorts in order of time near this instant, which needs one separator and no UTC offsets.
   * The table's ends cannot show that, so the index entries on each side of the instant are checked.
   */
  private async isInOrderAround({ seconds }: Instant, format: TextFormat): Promise<boolean> {
    const { column, table } = this;
    if (!leadsIndex(table, column)) return false;
    const separator = format.separator === "T" ? " " : "T";
    const day = `t${timeAsText(seconds, { ...format, separator }).slice(0, 11)}`;
    if (await this.holds(day, `${day}~`)) return false;
    const [ref, text] = [columnRef(column), timeAsText(seconds, format)];
    const near = await readSome(this.run, table, column, [
      sql`WHERE ${ref} >= ${text} ORDER BY ${ref}`,
      sql`WHERE ${ref} < ${text} ORDER BY ${ref} DESC`,
    ]);
    return !near.some((value) => typeof value === "string" && sortsApart(value));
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
