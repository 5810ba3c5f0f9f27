import type { TimeAxis } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { ALWAYS } from "@/lib/db/features/calendar";
import { columnRef, integer, raw, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { DAY } from "@/lib/db/values/clock";
import { ISO_TIME, judgeTimes, SAMPLED_VALUES } from "@/lib/db/values/json-members";
import type { Clock, Column, Table } from "@/lib/schema/table";
import { kindOf } from "../catalog/traits";
import { bareText } from "../compile/members";

/** `to_seconds` counts from the year 0. */
const secondsOf = (time: Sql): Sql => sql`(CAST(to_seconds(${time}) AS SIGNED) - 62167219200)`;

function axisOf(
  seconds: Sql,
  between: TimeAxis["between"],
  more: Pick<TimeAxis, "dateOnly" | "sorted">,
): TimeAxis {
  return {
    ...more,
    seconds,
    between,
    probes: (from, to) => [between(from, to)],
    needsConstants: true,
  };
}

export async function timeAxis(run: Run, table: Table, column: Column): Promise<TimeAxis | null> {
  if (column.member) return memberAxis(run, table, column);
  if (column.clock) return clockAxis(column, column.clock);
  const [kind, ref] = [kindOf(column), columnRef(column)];
  if (kind !== "date" && kind !== "datetime" && kind !== "timestamp") return null;
  const after1970 = (micros: Sql): Sql =>
    sql`TIMESTAMP '1970-01-01 00:00:00' + INTERVAL (${micros}) MICROSECOND`;
  // The upper bound is the last microsecond, since the year 10000 cannot be written. A day of 00 is at no time.
  const between = (from: Sql, to: Sql): Sql =>
    sql`${ref} >= ${after1970(sql`greatest(${from}, ${ALWAYS[0]}) * 1000000`)} AND ${ref} <= ${after1970(sql`least(${to}, ${ALWAYS[1]}) * 1000000 - 1`)}
      AND ${secondsOf(ref)} IS NOT NULL`;
  return axisOf(secondsOf(ref), between, { dateOnly: kind === "date", sorted: true });
}

function clockAxis(column: Column, clock: Clock): TimeAxis {
  const ref = columnRef(column);
  const [epoch, perDay, day] = [integer(clock.epoch), integer(clock.ticksPerDay), integer(DAY)];
  // A quotient has only four more digits than its dividend, so that is given enough.
  const exactly = (number: Sql): Sql => sql`CAST(${number} AS DECIMAL(48, 16))`;
  const ticks = (seconds: Sql): Sql =>
    sql`${exactly(sql`${seconds} - (${epoch})`)} * ${perDay} / ${day}`;
  return axisOf(
    sql`CAST(floor(${exactly(ref)} * ${day} / ${perDay}) + (${epoch}) AS SIGNED)`,
    (from, to) => sql`${ref} >= ${ticks(from)} AND ${ref} < ${ticks(to)}`,
    { dateOnly: false, sorted: true },
  );
}

/** Reads a member's strings as ISO 8601 times. Returns null if most of its first values are something else. */
async function memberAxis(run: Run, table: Table, column: Column): Promise<TimeAxis | null> {
  const text = bareText(columnRef(column));
  const some = await run<{ held: string }>(
    sql`SELECT left(${text}, 60) AS held FROM ${tableRef(table)} WHERE ${columnRef(column)} IS NOT NULL LIMIT ${integer(SAMPLED_VALUES)}`,
  );
  const found = judgeTimes(some.map(({ held }) => held));
  if (!found) return null;
  const local = sql`regexp_substr(${text}, '^.{10}([T ][0-9:]+)?')`;
  const zone = sql`replace(coalesce(nullif(regexp_substr(substr(${text}, 12), '[+-][0-9:]+$'), ''), '+00'), ':', '')`;
  const hoursAndMinutes = sql`CAST(rpad(${zone}, 5, '0') AS SIGNED)`;
  const offset = sql`${hoursAndMinutes} DIV 100 * 3600 + ${hoursAndMinutes} MOD 100 * 60`;
  const seconds = sql`IF(${text} REGEXP ${raw(`'${ISO_TIME}'`)}, ${secondsOf(local)} - (${offset}), NULL)`;
  return axisOf(seconds, (from, to) => sql`${seconds} BETWEEN ${from} AND ${to} - 1`, {
    ...found,
    sorted: false,
  });
}
