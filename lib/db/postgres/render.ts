/** The database writes each row's JSON, because Prisma's decoding loses microseconds and refuses some types. */
import { identifier, integer, list, raw, sql, type Sql } from "../sql";
import type { Rendering, Selected } from "../types";
import { traitsOf, type ColumnTraits } from "./traits";

/** Values of these types are short, or would lose their meaning if cut. */
const NEVER_CUT = /^(int[248]|float[48]|numeric|bool|uuid|date|time(stamp)?(tz)?|interval)$/;

export function render(fields: Selected[], order: Selected[], truncate?: number): Rendering {
  const cells = fields.map(({ column, ref }) => cell(ref, traitsOf(column), truncate));
  const shown = cells.map(({ value }, i) => sql`${value} AS ${identifier(fields[i]!.column.name)}`);
  const values = order.map(({ ref }) => sql`CAST(${ref} AS text) COLLATE "C"`);
  return {
    json: sql`to_json(shown.*)::text`,
    place: sql`to_json(ARRAY[${list(values)}]::text[])::text`,
    cut:
      truncate === undefined
        ? undefined
        : sql`array_to_string(ARRAY[${list(cells.map(({ cut }) => cut))}]::int[], '', '0')`,
    join: sql`CROSS JOIN LATERAL (SELECT ${list(shown)}) AS shown`,
  };
}

/** A cut value is the beginning of its text, even if the whole would be JSON or an array. */
function cell(
  ref: Sql,
  traits: ColumnTraits,
  truncate: number | undefined,
): { value: Sql; cut: Sql } {
  const whole = show(ref, traits);
  if (truncate === undefined || NEVER_CUT.test(traits.builtin ?? ""))
    return { value: whole, cut: raw("false") };
  const bytes = traits.builtin === "bytea";
  const content = bytes
    ? ref
    : traits.array
      ? sql`to_json(${whole})::text`
      : sql`CAST(${ref} AS text)`;
  const start = sql`substr(${content}, 1, ${integer(truncate)})`;
  const cut = sql`length(substr(${content}, 1, ${integer(truncate + 1)})) > ${integer(truncate)}`;
  const value = bytes
    ? show(start, traits)
    : sql`CASE WHEN ${cut} THEN to_json(${start}) ELSE to_json(${whole}) END`;
  return { value, cut };
}

function show(ref: Sql, traits: ColumnTraits): Sql {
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
    case "timestamptz": {
      const fraction = precision > 0 ? `.FF${precision}` : "";
      const pattern = raw(
        `'YYYY-MM-DD"T"HH24:MI:SS${fraction}${format === "timestamptz" ? '"Z"' : ""}'`,
      );
      const zeros = raw(`'.${"0".repeat(precision)}'`);
      // `to_char` has no spelling for infinity or for years outside 1 to 9999.
      return sql`CASE WHEN ${ref} >= '0001-01-01' AND ${ref} < '10000-01-01'
        THEN replace(to_char(${ref}, ${pattern}), ${zeros}, '') ELSE to_json(${ref}) #>> '{}' END`;
    }
    default:
      return sql`CAST(${ref} AS text)`;
  }
}

export function sizeOf({ column, ref }: Selected): Sql | null {
  const builtin = traitsOf(column).builtin ?? "";
  if (column.physical || NEVER_CUT.test(builtin)) return null;
  if (/^(text|varchar|bytea)$/.test(builtin)) return sql`coalesce(octet_length(${ref}), 0)`;
  return sql`coalesce(CASE WHEN pg_column_compression(${ref}) IS NULL THEN pg_column_size(${ref})
    ELSE octet_length(CAST(${ref} AS text)) END, 0)`;
}
