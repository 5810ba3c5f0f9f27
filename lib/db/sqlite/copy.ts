/** Exports: the statement, and the lines that a query process makes of its rows. */
import { csvText, LINE_ENDS } from "../csv";
import { CHUNK_BYTES, type Copy } from "../runner";
import { list, sql, type Sql } from "../sql";
import type { Selected } from "../types";
import { decodeJson, render } from "./render";

type Stored = string | number | bigint | Buffer | null;

export function copyStatement(from: Sql, fields: Selected[], { format }: Copy): Sql {
  const outputs = format === "csv" ? list(fields.map(({ ref }) => ref)) : render(fields, []).json;
  return sql`SELECT ${outputs} FROM ${from}`;
}

export function* chunksOf(rows: Iterable<unknown>, { format, guard }: Copy): Generator<Buffer> {
  let text = "";
  for (const row of rows as Iterable<Stored[]>) {
    text += format === "csv" ? csvLine(row, guard) : decodeJson(row[0] as string);
    text += LINE_ENDS[format];
    if (text.length < CHUNK_BYTES) continue;
    yield Buffer.from(text);
    text = "";
  }
  if (text !== "") yield Buffer.from(text);
}

function csvLine(row: Stored[], guard: boolean): string {
  let line = "";
  for (let i = 0; i < row.length; i++) {
    const value = row[i]!;
    if (i > 0) line += ",";
    if (typeof value === "string") line += csvText(value, guard);
    else if (typeof value !== "object") line += value;
    else if (value !== null) line += csvText(value.toString("base64"), guard);
  }
  return line;
}
