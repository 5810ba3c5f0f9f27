/** An export's statement, and how its rows become lines. */
import type { ExportRows } from "@/lib/db/dialect/row-query";
import type { ExportOptions } from "@/lib/db/dialect/runner";
import { rowTooLarge } from "@/lib/db/execution/errors";
import { concat, columnRef, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { inTurn } from "@/lib/db/sql/select";
import { csvText, LINE_ENDS } from "@/lib/db/values/csv";
import { shortestFloat } from "@/lib/shared/float";
import { kindOf } from "../catalog/traits";
import { decodeJson, render, showAsText } from "../compile/renderer";

/** Each output's name says how its values are written. */
export function exportStatement({ branches, fields }: ExportRows, { format }: ExportOptions): Sql {
  const selected = fields.map((column) => ({ column, ref: columnRef(column) }));
  if (format === "ndjson")
    return inTurn(branches, [sql`${concat(render(selected, []).json)} AS "json"`]);
  const outputs = selected.map(({ column, ref }, i) => {
    const kind = kindOf(column);
    const way = ["float", "double", "bytes"].includes(kind)
      ? kind
      : column.holdsNumbers || kind === "time"
        ? "plain"
        : "text";
    return sql`${kind === "bytes" ? ref : showAsText(column, ref)} AS ${raw(`${way}_${i}`)}`;
  });
  return inTurn(branches, outputs);
}

type Field = string | Buffer | null;

/** Returns the function that writes a row of the statement, given the names of its outputs. */
export function lineWriter(
  names: string[],
  { format, escapeFormulas }: ExportOptions,
): (row: Field[]) => string {
  if (format === "ndjson")
    return ([json]) => {
      if (json === null) throw rowTooLarge();
      return decodeJson(String(json)) + LINE_ENDS.ndjson;
    };
  const ways: Record<string, (value: NonNullable<Field>) => string> = {
    plain: String,
    double: (value) => String(Number(value)),
    float: (value) => String(shortestFloat(Number(value))),
    bytes: (value) => csvText(value.toString("base64"), escapeFormulas),
    text: (value) => csvText(String(value), escapeFormulas),
  };
  const writers = names.map((name) => ways[name.split("_")[0]!]!);
  return (row) =>
    row.map((value, i) => (value === null ? "" : writers[i]!(value))).join() + LINE_ENDS.csv;
}
