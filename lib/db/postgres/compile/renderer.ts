/** The database writes each row's JSON, because Prisma's decoding loses microseconds and refuses some types. */
import type { Rendering, SelectedColumn } from "@/lib/db/dialect/renderer";
import { identifier, integer, list, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Value } from "@/lib/paging/condition";
import type { Column } from "@/lib/schema/table";
import { digestOf } from "@/lib/shared/digest";
import { traitsOf, type ColumnTraits } from "../catalog/traits";
import { bareText } from "./conditions";

/** Values of these types are short, or would lose their meaning if cut. */
const NEVER_CUT = /^(int[248]|float[48]|numeric|bool|uuid|date|time(stamp)?(tz)?|interval)$/;

const MAX_NAME_BYTES = 63;

export function render(
  fields: SelectedColumn[],
  order: SelectedColumn[],
  truncate?: number,
): Rendering {
  const cells = fields.map(({ column, ref }) => cell(ref, traitsOf(column), truncate));
  const names = fields.map(({ column }) => column.name);
  const shown = cells.map(({ value }, i) => sql`${value} AS ${identifier(aliasOf(names[i]!))}`);
  const json = names
    .filter((name) => aliasOf(name) !== name)
    .reduce(
      (text, name) =>
        sql`replace(${text}::text, ${`"${aliasOf(name)}":`}, ${`${JSON.stringify(name)}:`})`,
      sql`row_to_json(shown.*)`,
    );
  return {
    json: [json],
    place: placeOf(order),
    truncated:
      truncate === undefined
        ? undefined
        : sql`array_to_string(ARRAY[${list(cells.map(({ truncated }) => truncated))}]::int[], '', '0')`,
    join: sql`CROSS JOIN LATERAL (SELECT ${list(shown)}) AS shown`,
  };
}

/** Whether a column's text is never empty, needs no escaping in JSON, and is the same from `concat` as from a cast. */
function isPlain(column: Column): boolean {
  const { builtin, array } = traitsOf(column);
  return !array && builtin !== "bool" && NEVER_CUT.test(builtin ?? "");
}

/** Writes `Rendering.place`. Plain values go straight between quotes, which saves a seventh of a page's statement. */
function placeOf(order: SelectedColumn[]): Sql[] {
  const pieces: Sql[] = [];
  let closing = "";
  for (const [i, { column, ref }] of order.entries()) {
    const quote = isPlain(column) ? '"' : "";
    pieces.push(
      raw(`'${closing}${i > 0 ? "," : "["}${quote}'`),
      quote ? ref : sql`coalesce(to_json(CAST(${ref} AS text)), 'null')`,
    );
    closing = quote;
  }
  return [...pieces, raw(order.length > 0 ? `'${closing}]'` : "'[]'")];
}

/** `concat` leaves a NULL empty, which no plain value is. */
export function decodeValue(column: Column, rendered: string): Value | null {
  return rendered === "" && isPlain(column) ? null : rendered;
}

/** PostgreSQL would cut a longer name short, so a long path goes by its digest until the JSON is written. */
function aliasOf(name: string): string {
  return Buffer.byteLength(name) > MAX_NAME_BYTES ? `rowseek.${digestOf(name)}` : name;
}

/**
 * Writes one field's value, and whether it was cut. A cut value is the beginning of its text, even for JSON or an
 * array.
 */
function cell(
  ref: Sql,
  traits: ColumnTraits,
  truncate: number | undefined,
): { value: Sql; truncated: Sql } {
  const whole = show(ref, traits);
  if (truncate === undefined || NEVER_CUT.test(traits.builtin ?? ""))
    return { value: whole, truncated: raw("false") };
  const bytes = traits.builtin === "bytea";
  const content = bytes
    ? ref
    : traits.array
      ? sql`to_json(${whole})::text`
      : traits.bare
        ? bareText(ref)
        : sql`CAST(${ref} AS text)`;
  const { start, truncated } =
    !bytes && traits.encoding === "SQL_ASCII"
      ? cutAsUtf8(content, truncate)
      : cutPlainly(content, truncate);
  const value = bytes
    ? show(start, traits)
    : sql`CASE WHEN ${truncated} THEN to_json(${start}) ELSE to_json(${whole}) END`;
  return { value, truncated };
}

function cutPlainly(content: Sql, max: number): { start: Sql; truncated: Sql } {
  return {
    start: sql`substr(${content}, 1, ${integer(max)})`,
    truncated: sql`length(substr(${content}, 1, ${integer(max + 1)})) > ${integer(max)}`,
  };
}

/**
 * Cuts text between UTF-8 characters. A SQL_ASCII database takes each byte for a character, so a pattern finds them.
 */
function cutAsUtf8(content: Sql, max: number): { start: Sql; truncated: Sql } {
  const character = raw(String.raw`E'.[\\x80-\\xBF]*'`);
  const start = sql`array_to_string(ARRAY(
    SELECT (regexp_matches(substr(${content}, 1, ${integer(4 * max)}) COLLATE "C", ${character}, 'g'))[1] LIMIT ${integer(max)}), '')`;
  return {
    start,
    truncated: sql`(length(${content}) > ${integer(max)} AND length(${content}) > length(${start}))`,
  };
}

/** The value as the API shows it, before it is made JSON. */
export function show(ref: Sql, traits: ColumnTraits): Sql {
  if (traits.format === "native") return ref;
  if (!traits.array) return showScalar(ref, traits);
  if (traits.format === "text") return sql`CAST(${ref} AS text[])`;
  // Unnesting would flatten an array of several dimensions, so those keep PostgreSQL's own JSON.
  const items = sql`ARRAY(SELECT ${showScalar(raw("item"), traits)} FROM unnest(${ref}) AS item)`;
  return sql`CASE WHEN array_ndims(${ref}) = 1 THEN to_json(${items}) ELSE to_json(${ref}) END`;
}

/** For CSV: the value as the API shows it, with no JSON around it. Numbers are left for COPY to write. */
export function showAsText(ref: Sql, traits: ColumnTraits): Sql {
  const { array, format, builtin } = traits;
  if (array) return sql`to_json(${show(ref, traits)})::text`;
  if (traits.bare) return bareText(ref);
  if (format === "bytes") return base64(ref);
  if (/^(int[248]|float[48]|numeric|uuid|date|time)$/.test(builtin ?? "")) return ref;
  if (format !== "native") return showScalar(ref, traits);
  if (/^(text|varchar|bool|jsonb?)$/.test(builtin!)) return sql`CAST(${ref} AS text)`;
  return sql`(to_json(${ref}) #>> '{}')`;
}

function base64(ref: Sql): Sql {
  return sql`replace(encode(${ref}, 'base64'), chr(10), '')`;
}

function showScalar(ref: Sql, { format, precision }: ColumnTraits): Sql {
  switch (format) {
    case "bytes":
      return sql`('{"base64":"' || ${base64(ref)} || '"}')::json`;
    case "timetz":
      return sql`regexp_replace((${ref} AT TIME ZONE 'UTC')::text, '[+]00$', 'Z')`;
    case "timestamp":
    case "timestamptz":
      return showTimestamp(ref, format, precision);
    default:
      return sql`CAST(${ref} AS text)`;
  }
}

/**
 * ISO 8601, with either no fraction or all the column's digits. It is made from PostgreSQL's own text, since `to_char`
 * takes twice as long. That text drops a fraction's last zeros, and rounding shows how many they were. Infinity, and years
 * outside 1 to 9999, keep PostgreSQL's JSON.
 */
function showTimestamp(ref: Sql, type: "timestamp" | "timestamptz", precision: number): Sql {
  const zone = type === "timestamptz" ? "Z" : "";
  const endings = Array.from({ length: precision }, (_, zeros) => {
    const rounded = sql`CAST(${ref} AS ${raw(`${type}(${precision - zeros - 1})`)})`;
    return sql`WHEN ${ref} <> ${rounded} THEN ${raw(`'${"0".repeat(zeros)}${zone}'`)}`;
  });
  const whole = raw(`'${zone}'`);
  const ending = precision > 0 ? sql`CASE ${list(endings, " ")} ELSE ${whole} END` : whole;
  return sql`CASE WHEN ${ref} >= '0001-01-01' AND ${ref} < '10000-01-01'
    THEN replace(CAST(${ref} AS timestamp)::text, ' ', 'T') || ${ending} ELSE to_json(${ref}) #>> '{}' END`;
}

export function sizeOf({ column, ref }: SelectedColumn): Sql | null {
  const builtin = traitsOf(column).builtin ?? "";
  if (column.physical || NEVER_CUT.test(builtin)) return null;
  if (/^(text|varchar|bytea)$/.test(builtin)) return sql`coalesce(octet_length(${ref}), 0)`;
  return sql`coalesce(CASE WHEN pg_column_compression(${ref}) IS NULL THEN pg_column_size(${ref})
    ELSE octet_length(CAST(${ref} AS text)) END, 0)`;
}
