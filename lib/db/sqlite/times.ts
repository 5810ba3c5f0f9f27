/** SQLite has no time type. These put a time in a column's own spelling, and compare with it. */
import type { Comparison, Condition, Value } from "../../paging/condition";
import type { Column } from "../../paging/table";
import { columnRef, OPERATORS, raw, sql, type Sql } from "../sql";
import { formatSeconds, type Instant } from "./instant";
import type { NumberSpelling, TextSpelling } from "./profile";

export const DAY = 86_400;
/** Milliseconds from Julian day zero to 1970. */
export const JULIAN_MS = 210_866_760_000_000;

export function timeAsNumber({ seconds, fraction }: Instant, { kind }: NumberSpelling): Value {
  const digits = kind === "seconds" ? 0 : 3;
  const whole = seconds * 10 ** digits + Number(fraction.slice(0, digits).padEnd(digits, "0"));
  const rest = Number(`0.${fraction.slice(digits)}`);
  // The same division as SQLite's julianday(), so that equal times give equal floats.
  if (kind === "julian") return `r${(whole + rest + JULIAN_MS) / (DAY * 1000)}`;
  return rest === 0 ? `i${whole}` : `r${whole + rest}`;
}

/** The shortest text for an instant. Every longer spelling of it sorts just after this one. */
export function shortestText({ seconds, fraction }: Instant, { separator }: TextSpelling): string {
  const text = formatSeconds(seconds, separator);
  return fraction === "" ? text.replace(/(.00:00)?:00$/, "") : `${text}.${fraction}`;
}

/** The whole seconds since 1970 of a time held as text. SQLite cannot read `+09` until it is `+09:00`. */
export function secondsOfText(column: Column): Sql {
  const ref = columnRef(column);
  return sql`unixepoch(iif(${ref} GLOB '*:*[+-][0-9][0-9]', ${ref} || ':00', ${ref}))`;
}

/**
 * Compares times held as text. `…:00`, `…:00.000` and `…:00Z` are one instant and three texts, so
 * a loose bound on the text lets an index seek, and an exact test on the instant settles the edge.
 */
export function compareText(
  column: Column,
  op: Comparison | "eq",
  instant: Instant,
  spelling: TextSpelling,
): Condition[] {
  const slack = spelling.sortsByTime ? 0 : 2 * DAY;
  const lowest = shortestText({ seconds: instant.seconds - slack, fraction: "" }, spelling);
  const highest = `${formatSeconds(instant.seconds + slack, spelling.separator)}~`;
  const ref = columnRef(column);
  const fractionOf = (text: Sql | string): Sql => sql`CAST('0' || ${text} AS REAL)`;
  const test = sql`typeof(${ref}) = 'text' AND (${secondsOfText(column)}, ${fractionOf(sql`substr(${ref}, 20)`)})
    ${raw(OPERATORS[op])} (${instant.seconds}, ${fractionOf(`.${instant.fraction}`)})`;
  const conditions: Condition[] = [{ column, op: "native", test }];
  if (!op.startsWith("l")) conditions.push({ column, op: "gte", value: `t${lowest}` });
  if (!op.startsWith("g")) conditions.push({ column, op: "lte", value: `t${highest}` });
  return conditions;
}
