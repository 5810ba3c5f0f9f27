/**
 * Turns a caller's filter into conditions. Where a type's own `=` would miss a value as the API shows it, the shown
 * forms are compared.
 */
import type { ValueFilter } from "@/lib/db/dialect/binder";
import type { Run } from "@/lib/db/dialect/runner";
import { invalidValue } from "@/lib/db/execution/errors";
import { bindMemberFilter } from "@/lib/db/features/member-filters";
import { any, columnRef, sql, type Sql } from "@/lib/db/sql/fragments";
import { asJson, parseJson } from "@/lib/db/values/json-members";
import type { Condition } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import type { Input } from "@/lib/shared/failure";
import { isJson, traitsOf } from "../catalog/traits";
import { bareText, baseValue, valueSql } from "../compile/conditions";
import { show } from "../compile/renderer";
import { bindValue, isValid } from "./values";

export async function bindFilter(
  run: Run,
  table: Table,
  { column, op, inputs }: ValueFilter,
): Promise<Condition[]> {
  const ref = columnRef(column);
  if (column.member)
    return bindMemberFilter(
      { column, op, inputs },
      {
        isString: sql`jsonb_typeof(${ref}) = 'string'`,
        isNumber: sql`jsonb_typeof(${ref}) = 'number'`,
        beginsWithDigit: sql`${bareText(ref)} COLLATE "C" ~ '^[0-9]'`,
      },
    );
  if (op !== "in")
    return [
      {
        column,
        op,
        value: bindValue(column, inputs[0]!, op === "lt" || op === "gte" ? "up" : "down"),
      },
    ];
  const tests = inputs.map((input) => asShown(table, column, input));
  if (tests.some(Boolean)) {
    const sides = inputs.map((input, i) => tests[i] ?? byOperator(column, input));
    // The failure of a page's statement would not say which of these was at fault.
    for (const [i, [, given]] of sides.entries()) {
      if (await isValid(run, given)) continue;
      throw invalidValue(inputs[i]!, column);
    }
    return [
      {
        column,
        op: "native",
        test: any(sides.map(([stored, given]) => sql`${stored} = ${given}`)),
      },
    ];
  }
  // A time between two ticks equals no whole number.
  const values = inputs
    .filter((input) => !column.clock || bindValue(column, input) === bindValue(column, input, "up"))
    .map((input) => bindValue(column, input));
  if (values.length === 0) return [{ column, op: "not", all: [] }];
  return [values.length === 1 ? { column, op: "eq", value: values[0]! } : { column, op, values }];
}

type Sides = [stored: Sql, given: Sql];

function byOperator(column: Column, input: Input): Sides {
  return [baseValue(column), valueSql(column, bindValue(column, input))];
}

/**
 * Returns the stored value and the caller's in a form that can be compared, or null where the type's own `=` will do.
 */
function asShown(table: Table, column: Column, input: Input): Sides | null {
  const traits = traitsOf(column);
  const { builtin, element } = traits;
  const ref = columnRef(column);
  const isList = element !== null && Array.isArray(parseJson(input.value));
  // In JSON, an element that is a list looks like one more dimension, and a JSON null like a NULL.
  const ambiguous =
    element &&
    (isJson(element) || element.array || element.builtin === "timetz" || isVector(builtin));
  if (isList && (ambiguous || !column.sortable))
    return [
      asJsonb(sql`to_json(${show(ref, traits)})`),
      asJsonb(sql`CAST(${input.value} AS text)`),
    ];
  // An array's first subscript is not shown, and a slice starts from 1. An index could not seek by the slice.
  if (isList && !table.indexes.some(({ terms }) => terms.some((term) => term.column === column)))
    return [sql`(${baseValue(column)})[:]`, byOperator(column, input)[1]];
  if (builtin === "json") return [asJsonb(ref), asJsonb(sql`CAST(${asJson(input.value)} AS text)`)];
  const sides = (change: (value: Sql) => Sql): Sides =>
    byOperator(column, input).map(change) as Sides;
  if (builtin === "timetz") return sides((value) => sql`(${value} AT TIME ZONE 'UTC')`);
  if (builtin === "xml")
    return [sql`(to_json(${ref}) #>> '{}')`, sql`CAST(${input.value} AS text)`];
  return column.sortable ? null : sides((value) => sql`CAST(${value} AS text)`);
}

/** The catalog's own vectors are shown as arrays, but are written with spaces. */
function isVector(builtin: string | null): boolean {
  return builtin === "int2vector" || builtin === "oidvector";
}

/** The escapes that `json` may hold and `jsonb` may not: NUL, and half of a surrogate pair. */
const NOT_IN_JSONB = String.raw`\\u(0000|d[89ab]..(?!\\ud[c-f])|(?<!\\ud[89ab]..\\u)d[c-f]..)`;

/**
 * Casts JSON to jsonb. On both sides of a comparison, each of those escapes first becomes a control character and its
 * digits.
 */
export function asJsonb(json: Sql): Sql {
  const standIn = String.raw`\\u0001\1`;
  return sql`CAST(regexp_replace(CAST(${json} AS text) COLLATE "C", ${NOT_IN_JSONB}, ${standIn}, 'gi') AS jsonb)`;
}
