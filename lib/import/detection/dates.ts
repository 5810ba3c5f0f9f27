/** Columns of dates and times, stored as ISO 8601 text that sorts in order of time. */
import { cite, exampleOf } from "../messages";
import {
  DATE_ORDERS,
  type Conventions,
  type DateOrder,
  type Example,
  type Reading,
  type ReadOptions,
  type TypeGuess,
} from "../types";
import { parseTime, type ParsedTime } from "./date-formats";

const IN_EVERY_YEAR = String.raw`(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31`;

/** ISO 8601 that needs no calendar to check, which is most of it. */
const PLAINLY_ISO = new RegExp(
  String.raw`^[12]\d{3}-(?:${IN_EVERY_YEAR})(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,12})?Z?)?$`,
);

export class DateGuess implements TypeGuess {
  readonly kind = "dates";
  private orders: DateOrder[] = [...DATE_ORDERS];
  /**
   * Examples for the report: the first cell whose day and month could be swapped, the first with a two-digit year, and
   * the first that is converted.
   */
  private open: Example | undefined;
  private shortYear: Example | undefined;
  private respelled: Example | undefined;
  private offset: Example | undefined;
  private timed = false;
  /** Each number of fraction digits that a zoned time has. */
  private readonly precisions = new Set<number>();
  /** The length and spelling of the last cell that was ISO already. One like it can add nothing. */
  private known = "";

  add(text: string, line: number): boolean {
    const { known } = this;
    if (
      text.length === known.length &&
      text[10] === known[10] &&
      text.at(-1)! > "9" === known.at(-1)! > "9"
    ) {
      if (PLAINLY_ISO.test(text)) return true;
    }
    let moment = parseTime(text, this.orders[0]!);
    if (this.orders.length > 1 && (!moment || moment.numeric)) {
      const readings = this.orders.map((order) => parseTime(text, order));
      moment = readings.find(Boolean) ?? null;
      if (moment) this.orders = this.orders.filter((_, i) => readings[i]);
      if (readings.some((other) => other && other.whole !== moment!.whole))
        this.open ??= exampleOf(text, line);
    }
    if (!moment) return false;
    if (moment.shortYear) this.shortYear ??= exampleOf(text, line);
    if (moment.zone === "offset") this.offset ??= exampleOf(text, line);
    if (moment.zone !== "none") this.precisions.add(moment.fraction.length);
    if (moment.whole.length > 10) this.timed = true;
    if (!this.respelled && format(moment, 0) !== text) this.respelled = exampleOf(text, line);
    if (PLAINLY_ISO.test(text)) this.known = text;
    return true;
  }

  proves(): Conventions {
    return this.orders.length === 1 && !this.shortYear ? { dates: this.orders[0] } : {};
  }

  settle(options: ReadOptions, conventions: Conventions): Reading {
    const { open, orders, shortYear } = this;
    const flags = orders.map((order) => `--dates ${order}`).join(" or ");
    if (shortYear && !options.dates)
      return {
        type: "text",
        note: `${cite(shortYear)} may be a date with no century; ${flags} reads years as 1969 to 2068`,
      };
    // Nobody writes the month first with points.
    const usual = /^\d+\./.test(open?.text ?? "") ? "dmy" : undefined;
    const order =
      open && orders.length > 1
        ? orders.find((candidate) => candidate === (options.dates ?? conventions.dates ?? usual))
        : orders[0];
    if (!order)
      return {
        type: "text",
        note: `${cite(open!)} is ambiguous, with the day or the month first; settle it with ${flags}`,
      };

    const type = this.timed ? "datetime" : "date";
    // `:00Z` would sort after `:00.5Z`.
    const digits = this.precisions.size > 1 ? Math.max(...this.precisions) : 0;
    const example = this.offset ?? open ?? this.respelled;
    if (!example && digits === 0) return { type, convert: (text) => text };
    const convert = (text: string): string =>
      digits === 0 && PLAINLY_ISO.test(text)
        ? text.replace(" ", "T")
        : format(parseTime(text, order)!, digits);
    const note = example
      ? `${cite(example)} is read as ${convert(example.text)}`
      : `fractions of a second are padded to ${digits} digits, so that they sort`;
    return { type, note, convert };
  }
}

function format({ whole, fraction, zone }: ParsedTime, digits: number): string {
  const part = zone === "none" ? fraction : fraction.padEnd(digits, "0");
  return `${whole}${part && `.${part}`}${zone === "none" ? "" : "Z"}`;
}
