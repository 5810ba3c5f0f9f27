/** Paths into JSON columns, and into text that holds JSON. */
import type { Features } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { columnRef, integer, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { isIndex, SAMPLED_VALUES } from "@/lib/db/values/json-members";
import type { Column, Table } from "@/lib/schema/table";
import type { Flavor } from "../catalog/server";
import { kindOf, type ColumnTraits } from "../catalog/traits";
import { asExactText, asUtf8 } from "../compile/values";

/** Each step that can be read in two ways doubles the SQL. Past this many, a step is read in the likelier way alone. */
const MAX_DOUBLINGS = 3;

/** Text counts if one of its first values is an object or an array. */
export async function holdsJson(run: Run, table: Table, column: Column): Promise<boolean> {
  if (kindOf(column) !== "text") return kindOf(column) === "json";
  const text = asUtf8(columnRef(column));
  const rows = await run<{ holds: unknown }>(
    sql`SELECT left(ltrim(${text}), 1) IN ('{', '[') AND json_valid(${text}) AS holds
      FROM ${tableRef(table)} WHERE ${text} <> '' LIMIT ${integer(SAMPLED_VALUES)}`,
  );
  return rows.some(({ holds }) => Number(holds));
}

export function jsonMember(
  column: Column,
  steps: string[],
  flavor: Flavor,
): ReturnType<Features["jsonMember"]> {
  const ref = columnRef(column);
  let json =
    kindOf(column) === "json" ? ref : sql`IF(json_valid(${asUtf8(ref)}), ${asUtf8(ref)}, NULL)`;
  let doublings = 0;
  for (const step of steps) {
    const at = (path: string | Sql, document = json): Sql =>
      sql`json_extract(${document}, ${path})`;
    const [key, element] = [`$.${JSON.stringify(step)}`, `$[${step}]`];
    // PHP and Python write characters beyond ASCII by their codes.
    const escaped = key.replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    if (isIndex(step))
      // `$[0]` of anything but an array is that thing itself.
      json =
        doublings++ < MAX_DOUBLINGS
          ? at(sql`IF(json_type(${json}) = 'ARRAY', ${element}, ${key})`)
          : at(element);
    else if (flavor.matchesKeysBySpelling && escaped !== key && doublings++ < MAX_DOUBLINGS)
      json = sql`coalesce(${at(key)}, ${at(escaped)})`;
    else json = at(key);
  }
  const traits: ColumnTraits = { kind: "member" };
  return {
    type: "json",
    traits,
    expression: sql`json_extract(nullif(${asExactText(json)}, 'null'), '$')`,
  };
}
