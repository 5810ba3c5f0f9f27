/** The database writes each row's JSON, because Prisma decodes by declared type and SQLite stores by value. */
import type { Rendering, SelectedColumn } from "@/lib/db/dialect/renderer";
import { concat, integer, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Column } from "@/lib/schema/table";
import { columnRef, traitsOf } from "../catalog/traits";
import { readReal, realText, renderInteger, renderValue } from "./stored-values";

const SAFE_INTEGERS = raw(`${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`);

export function render(
  fields: SelectedColumn[],
  order: SelectedColumn[],
  truncate?: number,
): Rendering {
  const max = truncate === undefined ? undefined : integer(truncate);
  const members = fields.flatMap((field, i) => {
    const label = `${i > 0 ? "," : "{"}${JSON.stringify(field.column.name)}:`;
    return [raw(`'${label.replaceAll("'", "''")}'`), show(field, max)];
  });
  // No rendered value needs escaping, and `concat` leaves a NULL one empty.
  const values = order.flatMap(({ column, ref }, i) => [
    raw(i > 0 ? `'","'` : `'["'`),
    isRowid(column) ? renderInteger(ref) : renderValue(ref),
  ]);
  return {
    json: [...members, raw(members.length > 0 ? "'}'" : "'{}'")],
    place: [...values, raw(values.length > 0 ? `'"]'` : "'[]'")],
    truncated:
      max &&
      concat(
        fields.map(({ ref }) => sql`typeof(${ref}) IN ('text', 'blob') AND ${isLonger(ref, max)}`),
      ),
  };
}

/** Most tables have such a column, in both the row and the order. Its type need not be tested in every row. */
function isRowid(column: Column): boolean {
  return !column.path && !!traitsOf(column).isRowid;
}

export function wholeRow(columns: Column[]): Sql {
  return concat(columns.flatMap((column) => [renderValue(columnRef(column)), raw("','")]));
}

/**
 * Whether a value would be cut. It compares bytes, because `substr` also stops at a NUL character, which is a cut too.
 */
function isLonger(ref: Sql, max: Sql): Sql {
  return sql`octet_length(${ref}) > coalesce(octet_length(substr(${ref}, 1, ${max})), 0)`;
}

/**
 * Writes one value as JSON. `|| ''` keeps text as text: the result of a JSON function would otherwise be written
 * unquoted.
 */
function show({ column, ref }: SelectedColumn, max: Sql | undefined): Sql {
  // A stored rowid is never NULL, but the least or greatest of no rows is.
  if (isRowid(column)) return sql`coalesce(${showInteger(ref)}, 'null')`;
  const content = max ? sql`substr(${ref}, 1, ${max})` : ref;
  return sql`CASE typeof(${ref})
    WHEN 'text' THEN json_quote(${content} || '')
    WHEN 'integer' THEN ${showInteger(ref)}
    WHEN 'null' THEN 'null'
    WHEN 'real' THEN ${showReal(ref)}
    ELSE '{"hex":"' || hex(${content}) || '"}' END`;
}

function showInteger(ref: Sql): Sql {
  return sql`iif(+${ref} BETWEEN ${SAFE_INTEGERS}, ${ref}, '"' || ${ref} || '"')`;
}

/**
 * A real with at most nine digits before its point and six after is spelled best by 15 digits. Any other is left for
 * `decodeJson`, which costs far more.
 */
function showReal(ref: Sql): Sql {
  return sql`CASE WHEN abs(${ref}) BETWEEN 1e-4 AND 1e9 AND round(${ref} * 1e6) / 1e6 = +${ref} THEN printf('%!.15g', ${ref})
    WHEN abs(${ref}) < 9e999 THEN '{"real":' || ${realText(ref)} || '}'
    WHEN +${ref} > 0 THEN '"Infinity"' ELSE '"-Infinity"' END`;
}

/**
 * Finishes what SQLite cannot write: base64, and the shortest spelling of a real. The pattern cannot match
 * inside a string, where its quotes would be escaped.
 */
export function decodeJson(json: string): string {
  return json.replace(
    /:\{"(?:hex":"([0-9A-F]*)"|real":([^}]+))\}/g,
    (_, hex: string | undefined, real: string) =>
      hex === undefined
        ? `:${shortest(readReal(real))}`
        : `:{"base64":"${Buffer.from(hex, "hex").toString("base64")}"}`,
  );
}

/**
 * Writes a real in its shortest form. A whole one keeps a point or an exponent, so that no parser takes it for an
 * integer.
 */
function shortest(real: number): string {
  if (!Number.isInteger(real)) return String(real);
  return Math.abs(real) < 1e16 ? `${real}.0` : real.toExponential();
}

/** Skips the columns that are declared as numbers, booleans or times. They could hold large values, but few do. */
export function sizeOf({ column, ref }: SelectedColumn): Sql | null {
  if (
    column.physical ||
    /^(\w*INT\w*|REAL|FLOAT|DOUBLE|BOOL\w*|DATE\w*|TIME\w*)$/i.test(column.type)
  )
    return null;
  return sql`coalesce(octet_length(${ref}), 0)`;
}
