/**
 * An export's statement, and how its rows become lines. Each row is one text of JSON, even for CSV, because the driver
 * takes longer to hand over the separate values than SQLite takes to write them.
 */
import { randomInt } from "node:crypto";
import type { SelectedColumn } from "@/lib/db/dialect/renderer";
import type { ExportRows } from "@/lib/db/dialect/row-query";
import type { ExportOptions } from "@/lib/db/dialect/runner";
import { concat, list, sql, type Sql } from "@/lib/db/sql/fragments";
import { asSubquery } from "@/lib/db/sql/select";
import { columnRef } from "../catalog/traits";
import { decodeJson, render } from "../compile/renderer";
import { csvOf } from "./export-csv";

/** A function takes at most 1,000 arguments. */
const VALUES_PER_ARRAY = 500;

/**
 * It passes each row to a function of the query process, and itself returns nothing of use. Its first value is a secret
 * that the function asks for, so that typed SQL cannot add lines of its own.
 */
export function exportStatement(rows: ExportRows, { format }: ExportOptions): Sql {
  const { from, selected } = asSubquery({ column: columnRef }, rows);
  const row = format === "ndjson" ? concat(render(selected, []).json) : arraysOf(selected);
  return sql`SELECT count(rowseek_export(${randomInt(2 ** 47)}, ${row})) FROM ${from}`;
}

/** For CSV, a row is one or more arrays of its values. JSON has no blobs, so each is an array that holds its hex. */
function arraysOf(selected: SelectedColumn[]): Sql {
  // Blobs sort after every other value, and comparing is quicker than `typeof`.
  const values = selected.map(
    ({ ref }) =>
      sql`CASE WHEN +${ref} >= x'' COLLATE BINARY THEN json_array(hex(${ref})) ELSE ${ref} END`,
  );
  const arrays: Sql[] = [];
  for (let i = 0; i < values.length; i += VALUES_PER_ARRAY)
    arrays.push(sql`json_array(${list(values.slice(i, i + VALUES_PER_ARRAY))})`);
  return list(arrays, " || ", "'[]'");
}

/** Turns rows of that statement, each followed by a line feed, into the export's bytes. */
export function linesOf(rows: string, { format, escapeFormulas }: ExportOptions): Buffer {
  return format === "csv"
    ? csvOf(Buffer.from(rows), escapeFormulas)
    : Buffer.from(decodeJson(rows));
}
