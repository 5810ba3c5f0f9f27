import type { Column } from "../../paging/table";
import { columnRef, sql, type Sql } from "../sql";
import type { TimeAxis } from "../types";
import { traitsOf } from "./traits";

export function timeAxis(column: Column): TimeAxis | null {
  const { builtin } = traitsOf(column);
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
