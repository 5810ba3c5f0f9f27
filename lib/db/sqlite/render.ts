/** The database writes each row's JSON, because Prisma decodes by declared type and SQLite stores by value. */
import type { Column } from "../../paging/table";
import { columnRef, integer, list, raw, sql, type Sql } from "../sql";
import type { Rendering, Selected } from "../types";
import { renderValue } from "./stored";

/** A SQL function takes at most 1,000 arguments. */
const FIELDS_PER_CALL = 400;
const SAFE_INTEGERS = raw(`${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`);

/** A subquery cannot pass on a collation that only another program defines. */
export function output(column: Column): Sql {
  return column.sortable ? columnRef(column) : sql`${columnRef(column)} COLLATE BINARY`;
}

export function render(fields: Selected[], order: Selected[], truncate?: number): Rendering {
  const most = truncate === undefined ? undefined : integer(truncate);
  const members = fields.map(({ column, ref }, i) => {
    const label = `${i > 0 ? "," : ""}${JSON.stringify(column.name)}:`;
    return sql`${raw(`'${label.replaceAll("'", "''")}'`)}, ${show(ref, most)}`;
  });
  return {
    json: sql`'{' || ${concatenate(members)} || '}'`,
    place: sql`json_array(${list(order.map(({ ref }) => renderValue(ref)))})`,
    cut:
      most &&
      concatenate(
        fields.map(({ ref }) => sql`typeof(${ref}) IN ('text', 'blob') AND ${isLonger(ref, most)}`),
      ),
  };
}

function concatenate(items: Sql[]): Sql {
  const calls: Sql[] = [];
  for (let i = 0; i < items.length; i += FIELDS_PER_CALL) {
    calls.push(sql`concat(${list(items.slice(i, i + FIELDS_PER_CALL))})`);
  }
  return list(calls, " || ", "''");
}

/** In bytes, because `substr` also stops at a NUL character, and that is a cut too. */
function isLonger(ref: Sql, most: Sql): Sql {
  return sql`octet_length(${ref}) > coalesce(octet_length(substr(${ref}, 1, ${most})), 0)`;
}

/** `|| ''` keeps text as text: what a JSON function made would otherwise be written unquoted. */
function show(ref: Sql, most: Sql | undefined): Sql {
  const content = most ? sql`substr(${ref}, 1, ${most})` : ref;
  return sql`CASE typeof(${ref})
    WHEN 'text' THEN json_quote(${content} || '')
    WHEN 'integer' THEN iif(+${ref} BETWEEN ${SAFE_INTEGERS}, ${ref}, '"' || ${ref} || '"')
    WHEN 'null' THEN 'null'
    WHEN 'real' THEN iif(abs(${ref}) < 9e999, json_quote(${ref}), iif(+${ref} > 0, '"Infinity"', '"-Infinity"'))
    ELSE '{"hex":"' || hex(${content}) || '"}' END`;
}

/** SQLite has no base64. The pattern cannot match inside a string, where its quotes would be escaped. */
export function decodeJson(json: string): string {
  return json.replace(
    /:\{"hex":"([0-9A-F]*)"\}/g,
    (_, hex: string) => `:{"base64":"${Buffer.from(hex, "hex").toString("base64")}"}`,
  );
}

/** Any column can hold anything, but few that are declared as numbers, flags or times do. */
export function sizeOf({ column, ref }: Selected): Sql | null {
  if (
    column.physical ||
    /^(\w*INT\w*|REAL|FLOAT|DOUBLE|BOOL\w*|DATE\w*|TIME\w*)$/i.test(column.type)
  )
    return null;
  return sql`coalesce(octet_length(${ref}), 0)`;
}
