/** Paths into JSON, held as text or as JSONB. A member is what `json_extract` gives: an object is text, and true is 1. */
import type { Features } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { join, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { isIndex } from "@/lib/db/values/json-members";
import type { Column, Table } from "@/lib/schema/table";
import { columnRef, traitsOf, type ColumnTraits } from "../catalog/traits";

/** Each step of digits doubles the JSON paths to try. Past this many paths, it is taken for an index alone. */
const MAX_SPELLINGS = 16;

/** `json_valid` takes a blob of JSONB only with a flag, which a host's SQLite 3.44 lacks. */
const isValid = (ref: Sql): Sql =>
  sql`CASE typeof(${ref}) WHEN 'text' THEN json_valid(${ref}) WHEN 'blob' THEN json_error_position(${ref}) = 0 END`;

/** A column that is not declared as JSON counts if any of its values is an object or an array, or if it has none. */
export async function holdsJson(run: Run, table: Table, column: Column): Promise<boolean> {
  if (/JSON/i.test(column.type)) return true;
  if (!column.holdsText) return false;
  const ref = columnRef(column);
  const anyRow = (test: Sql): Sql => sql`EXISTS (SELECT 1 FROM ${tableRef(table)} WHERE ${test})`;
  const isDocument = sql`CASE WHEN ${isValid(ref)} THEN json_type(${ref}) IN ('object', 'array') END`;
  const [row] = await run<{ holds: bigint }>(
    sql`SELECT ${anyRow(isDocument)} OR NOT ${anyRow(sql`${ref} <> ''`)} AS holds`,
  );
  return Number(row!.holds) === 1;
}

export function jsonMember(column: Column, steps: string[]): ReturnType<Features["jsonMember"]> {
  let paths = ["$"];
  for (const step of steps) {
    // A quote inside a key has to be written by its code.
    const key = `.${JSON.stringify(step).replace(/\\./g, (escape) => (escape === '\\"' ? "\\u0022" : escape))}`;
    const ways = !isIndex(step)
      ? [key]
      : paths.length < MAX_SPELLINGS
        ? [`[${step}]`, key]
        : [`[${step}]`];
    paths = paths.flatMap((path) => ways.map((way) => path + way));
  }
  const ref = columnRef(column);
  const tries = paths.map((path) => sql`json_extract(${ref}, ${path})`);
  const member = tries.length === 1 ? tries[0]! : sql`coalesce(${join(tries)})`;
  const traits: ColumnTraits = {
    affinity: "none",
    collation: "BINARY",
    utf8: traitsOf(column).utf8,
  };
  return { type: "", traits, expression: sql`(CASE WHEN ${isValid(ref)} THEN ${member} END)` };
}
