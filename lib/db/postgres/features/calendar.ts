import type { TimeAxis } from "@/lib/db/dialect/features";
import { columnRef, integer, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { DAY } from "@/lib/db/values/clock";
import type { Clock, Column } from "@/lib/schema/table";
import { traitsOf } from "../catalog/traits";

export function timeAxis(column: Column): TimeAxis | null {
  const { builtin } = traitsOf(column);
  if (column.clock) return clockAxis(column, column.clock);
  if (builtin !== "timestamptz" && builtin !== "timestamp" && builtin !== "date") return null;
  const ref = columnRef(column);
  const time = (seconds: Sql): Sql =>
    builtin === "timestamptz"
      ? sql`to_timestamp(${seconds})`
      : sql`(to_timestamp(${seconds}) AT TIME ZONE 'UTC')`;
  const between = (from: Sql, to: Sql): Sql =>
    sql`${ref} >= ${time(from)} AND ${ref} < ${time(to)}`;
  const utc =
    builtin === "timestamptz" ? sql`${ref} AT TIME ZONE 'UTC'` : sql`CAST(${ref} AS timestamp)`;
  return {
    dateOnly: builtin === "date",
    sorted: true,
    seconds: sql`date_part('epoch', date_trunc('second', ${utc}))::int8`,
    between,
    probes: (from, to) => [between(from, to)],
  };
}

function clockAxis(column: Column, clock: Clock): TimeAxis {
  const { base, builtin } = traitsOf(column);
  const ref = columnRef(column);
  const [epoch, perDay, day] = [integer(clock.epoch), integer(clock.ticksPerDay), integer(DAY)];
  // An index serves only a bound of the column's own kind of number.
  const ticks = (seconds: Sql): Sql => {
    const exact = sql`(CAST(${seconds} AS numeric) - (${epoch})) * ${perDay} / ${day}`;
    return builtin!.startsWith("int")
      ? sql`CAST(least(greatest(ceil(${exact}), -9223372036854775807), 9223372036854775807) AS int8)`
      : sql`CAST(${exact} AS ${raw(base)})`;
  };
  const between = (from: Sql, to: Sql): Sql =>
    sql`${ref} >= ${ticks(from)} AND ${ref} < ${ticks(to)}`;
  return {
    dateOnly: false,
    sorted: true,
    seconds: sql`CAST(floor(CAST(CAST(${ref} AS text) AS numeric) * ${day}.0000000000 / ${perDay}) + ${epoch} AS int8)`,
    between,
    probes: (from, to) => [between(from, to)],
  };
}
