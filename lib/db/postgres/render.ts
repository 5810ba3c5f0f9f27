/** The database writes each row's JSON, because Prisma's decoding loses microseconds and refuses some types. */
import { identifier, list, raw, type Sql, sql } from "../sql";
import type { Rendering, Selected } from "../types";
import { type ColumnTraits, traitsOf } from "./traits";

export function render(fields: Selected[], order: Selected[]): Rendering {
  const shown = fields.map(
    ({ column, ref }) => sql`${show(ref, traitsOf(column))} AS ${identifier(column.name)}`,
  );
  const values = order.map(({ ref }) => sql`CAST(${ref} AS text) COLLATE "C"`);
  return {
    json: sql`to_json(shown.*)::text`,
    place: sql`to_json(ARRAY[${list(values)}]::text[])::text`,
    join: sql`CROSS JOIN LATERAL (SELECT ${list(shown)}) AS shown`,
  };
}

function show(ref: Sql, traits: ColumnTraits): Sql {
  if (traits.format === "native") return ref;
  if (!traits.array) return showScalar(ref, traits);
  if (traits.format === "text") return sql`CAST(${ref} AS text[])`;
  // Unnesting would flatten an array of several dimensions, so those keep PostgreSQL's own JSON.
  const items = sql`ARRAY(SELECT ${showScalar(raw("item"), traits)} FROM unnest(${ref}) AS item)`;
  return sql`CASE WHEN array_ndims(${ref}) = 1 THEN to_json(${items}) ELSE to_json(${ref}) END`;
}

function showScalar(ref: Sql, { format, precision }: ColumnTraits): Sql {
  switch (format) {
    case "bytes":
      return sql`('{"base64":"' || replace(encode(${ref}, 'base64'), chr(10), '') || '"}')::json`;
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
