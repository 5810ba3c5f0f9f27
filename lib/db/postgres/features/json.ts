/** Paths into `json` and `jsonb` columns. Every member is a `jsonb` value, and sorts as those do. */
import type { Features, TimeAxis } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { columnRef, raw, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { isIndex, ISO_TIME, judgeTimes, SAMPLED_VALUES } from "@/lib/db/values/json-members";
import type { Column, Table } from "@/lib/schema/table";
import { asJsonb } from "../bind/filters";
import { builtinTraits, traitsOf, type ColumnTraits } from "../catalog/traits";
import { bareText, baseValue } from "../compile/conditions";

export function jsonMember(column: Column, steps: string[]): ReturnType<Features["jsonMember"]> {
  const { builtin, encoding, foldCollation } = traitsOf(column);
  const ref = baseValue(column);
  // Only `json` with an escape in it can hold something that `jsonb` refuses.
  const document =
    builtin === "jsonb"
      ? ref
      : sql`CASE WHEN strpos(CAST(${ref} AS text), chr(92) || 'u') > 0 THEN ${asJsonb(ref)} ELSE CAST(${ref} AS jsonb) END`;
  const member = steps.reduce(
    (json, step) =>
      isIndex(step)
        ? sql`(${json} #> ${raw(`'{${step}}'`)})`
        : sql`(${json} -> CAST(${step} AS text))`,
    document,
  );
  const traits: ColumnTraits = {
    ...builtinTraits("jsonb"),
    format: "native",
    encoding,
    foldCollation,
    bare: true,
  };
  return { type: "jsonb", traits, expression: sql`nullif(${member}, 'null')` };
}

/** Reads a member's strings as ISO 8601 times. Returns null if most of its first values are something else. */
export async function memberTimeAxis(
  run: Run,
  table: Table,
  column: Column,
): Promise<TimeAxis | null> {
  const text = sql`${bareText(columnRef(column))} COLLATE "C"`;
  const some = await run<{ held: string }>(
    sql`SELECT left(${text}, 60) AS held FROM ${tableRef(table)} WHERE ${columnRef(column)} IS NOT NULL LIMIT ${raw(`${SAMPLED_VALUES}`)}`,
  );
  const found = judgeTimes(some.map(({ held }) => held));
  if (!found) return null;
  // A cast would fail on 30 February. So the first of the month is cast, and the other days are added to it.
  const first = sql`CAST(regexp_replace(overlay(${text} PLACING '01' FROM 9), '[.][0-9]+', '') AS timestamptz)`;
  const seconds = sql`(CASE WHEN ${text} ~ ${raw(`'${ISO_TIME}'`)}
    THEN CAST(date_part('epoch', ${first}) AS int8) + (CAST(substr(${text}, 9, 2) AS int) - 1) * 86400 END)`;
  const between = (from: Sql, to: Sql): Sql => sql`${seconds} BETWEEN ${from} AND ${to} - 1`;
  return {
    ...found,
    sorted: false,
    seconds,
    between,
    probes: (from, to) => [between(from, to)],
  };
}
