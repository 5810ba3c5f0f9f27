/** The COPY statement of an export, in which the server writes the lines. `export-csv.ts` finishes those of CSV. */
import type { ExportRows } from "@/lib/db/dialect/row-query";
import type { SelectedColumn } from "@/lib/db/dialect/renderer";
import type { ExportOptions } from "@/lib/db/dialect/runner";
import { concat, columnRef, list, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { asSubquery } from "@/lib/db/sql/select";
import { traitsOf, type ColumnTraits } from "../catalog/traits";
import { render, showAsText } from "../compile/renderer";

/** Values of these types are numbers, or begin with a letter or a digit. */
const NO_FORMULA = /^(int[248]|float[48]|numeric|bool|uuid|date|time(stamp)?(tz)?)$/;

/**
 * A SELECT goes first, to take the locks. COPY takes its snapshot before its locks, and so would find no rows in a
 * table that was rewritten while it waited.
 */
export function exportStatement(rows: ExportRows, output: ExportOptions): Sql {
  const { from, selected } = asSubquery({ column: columnRef }, rows);
  return sql`SELECT FROM ${from} LIMIT 0; ${copyOf(from, selected, output)}`;
}

function copyOf(
  from: Sql,
  fields: SelectedColumn[],
  { format, escapeFormulas }: ExportOptions,
): Sql {
  if (format === "ndjson") {
    const { json, join } = render(fields, []);
    // A `json` value keeps the line breaks that it was stored with. No JSON holds these two control bytes.
    return sql`COPY (SELECT replace(replace(${concat(json)}, chr(10), ' '), chr(13), ' ') FROM ${from} ${join!})
      TO STDOUT (FORMAT csv, QUOTE E'\\x01', DELIMITER E'\\x02')`;
  }
  const cells = fields.map(({ column, ref }) => {
    const traits = traitsOf(column);
    const way = wayOf(traits, escapeFormulas);
    return sql`${way.startsWith("time") ? ref : showAsText(ref, traits)} AS ${raw(way)}`;
  });
  return sql`COPY (SELECT ${list(cells)} FROM ${from}) TO STDOUT (FORMAT csv, HEADER)`;
}

/** Each output's name tells `csvWriter` what is left to do to its values. */
function wayOf(
  { array, bare, builtin, format, precision }: ColumnTraits,
  escapeFormulas: boolean,
): string {
  if (!array && !bare && /^timestamp/.test(format)) return `time_${precision}`;
  return escapeFormulas && !NO_FORMULA.test(builtin ?? "") ? "guarded" : "plain";
}
