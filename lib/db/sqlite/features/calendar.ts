import type { TimeAxis } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { all, any, integer, join, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { DAY } from "@/lib/db/values/clock";
import { LAST_SECOND } from "@/lib/db/values/instant";
import type { Column, Table } from "@/lib/schema/table";
import { readProfile, type NumberFormat, type TextFormat } from "../bind/profile";
import { JULIAN_MS, secondsOfText, unitTests } from "../bind/times";
import { columnRef } from "../catalog/traits";

export async function timeAxis(run: Run, table: Table, column: Column): Promise<TimeAxis | null> {
  const { formats, values } = await readProfile(run, table, column);
  // An empty column counts as a column of times, so its calendar is empty and not an error.
  if (formats.length === 0) return values.length === 0 ? numberAxis(column, "julian") : null;
  const isText = sql`typeof(${columnRef(column)}) = 'text'`;
  const parts = formats.map((format) =>
    format.kind === "text"
      ? { axis: textAxis(column, format), applies: isText }
      : {
          axis: numberAxis(column, format.clock),
          applies: all([sql`NOT ${isText}`, ...unitTests(column, format)]),
        },
  );
  if (parts.length === 1) return parts[0]!.axis;
  // Each row is read in the format that applies to it.
  const cases = parts.map(({ axis, applies }) => sql`WHEN ${applies} THEN ${axis.seconds}`);
  return {
    dateOnly: false,
    sorted: false,
    seconds: sql`(CASE ${join(cases, " ")} END)`,
    between: (from, to) =>
      any(parts.map(({ axis, applies }) => all([axis.between(from, to), applies]))),
    probes: (from, to) =>
      parts.flatMap(({ axis, applies }) =>
        axis.probes(from, to).map((test) => all([test, applies])),
      ),
  };
}

function numberAxis(column: Column, clock: NumberFormat["clock"]): TimeAxis {
  const ref = columnRef(column);
  const { stored, seconds } = conversions(ref, clock);
  const between = (from: Sql, to: Sql): Sql =>
    sql`${ref} >= ${stored(from)} AND ${ref} < ${stored(to)}`;
  return {
    dateOnly: false,
    sorted: true,
    seconds,
    between,
    probes: (from, to) => [between(from, to)],
  };
}

/** From seconds since 1970 to the stored number, and from the stored number back. */
function conversions(
  ref: Sql,
  clock: NumberFormat["clock"],
): { stored(seconds: Sql): Sql; seconds: Sql } {
  if (clock === "julian" || clock.ticksPerDay === 1) {
    const epoch = integer(clock === "julian" ? -JULIAN_MS : clock.epoch * 1000);
    const day = raw(`${DAY * 1000}.0`);
    return {
      stored: (seconds) => sql`(${seconds} * 1000 - (${epoch})) / ${day}`,
      seconds: sql`floor((round(${ref} * ${day}) + ${epoch}) / 1000)`,
    };
  }
  const [epoch, ticks] = [integer(clock.epoch), integer(clock.ticksPerDay / DAY)];
  // Integers are divided as integers, since the finer units have more digits than a float.
  const whole = sql`(${ref} - (${ref} % ${ticks} + ${ticks}) % ${ticks}) / ${ticks}`;
  return {
    stored: (seconds) => sql`(${seconds} - (${epoch})) * ${ticks}`,
    seconds: sql`(iif(typeof(${ref}) = 'integer', ${whole}, floor(${ref} / ${ticks})) + ${epoch})`,
  };
}

/** As in `compareText`: loose bounds on the text for an index, and an exact test on the time. */
function textAxis(column: Column, format: TextFormat): TimeAxis {
  const { dateSeparator, separator, sortsByTime, dateOnly } = format;
  const ref = columnRef(column);
  const seconds = secondsOfText(column, format);
  const within = (from: Sql, to: Sql, mark: string, slack: number): Sql => {
    const text = (time: Sql): Sql =>
      sql`strftime(${raw(`'%Y${dateSeparator}%m${dateSeparator}%d${mark}%H:%M:%S'`)}, min(${time}, ${integer(LAST_SECOND)}), 'unixepoch')`;
    return sql`${ref} >= rtrim(${text(sql`${from} - ${integer(slack)}`)}, '0:T ') AND ${ref} < ${text(sql`${to} - 1 + ${integer(slack)}`)} || '~'
      AND ${seconds} >= ${from} AND ${seconds} < ${to}`;
  };
  const between = (from: Sql, to: Sql): Sql => within(from, to, "T", 2 * DAY);
  // Rows with the other separator are looked for only where there is none with the usual one.
  const marks = separator === "T" ? ["T", " "] : [" ", "T"];
  return {
    dateOnly,
    sorted: sortsByTime,
    seconds,
    between,
    probes: (from, to) =>
      sortsByTime ? marks.map((mark) => within(from, to, mark, 0)) : [between(from, to)],
  };
}
