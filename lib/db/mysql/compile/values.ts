/**
 * How a stored value is held in a cursor, and written back into SQL. The server would turn a malformed value into zero
 * without a word, so each is checked here.
 *
 * | Kind                  | A `Value` is                                                   |
 * | --------------------- | -------------------------------------------------------------- |
 * | Numbers, BIT, YEAR    | The number. A FLOAT is widened to a DOUBLE                     |
 * | ENUM, SET             | Its position, or its bits as a number                          |
 * | Dates and times       | The server's own text, in UTC                                  |
 * | Bytes                 | Hexadecimal digits                                             |
 * | Text                  | Itself; or `x` and its bytes, or `t` and itself, see `isExact` |
 * | JSON, and its members | Its text                                                       |
 */
import { isIP } from "node:net";
import { columnRef, integer, join, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { parseJson } from "@/lib/db/values/json-members";
import type { Value } from "@/lib/paging/condition";
import type { Column } from "@/lib/schema/table";
import { Failure } from "@/lib/shared/failure";
import { kindOf, traitsOf, type Kind } from "../catalog/traits";

const WHOLE = /^\d{1,20}$/;
const INTEGER = /^-?\d{1,65}$/;
const DECIMAL = /^-?\d{1,65}(\.\d{1,38})?$/;
const DOUBLE = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;
const DATETIME =
  /^\d{4}-(0\d|1[0-2])-([0-2]\d|3[01])( ([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?)?$/;
const HEX = /^([0-9a-f]{2})*$/i;

const FORMS: Partial<Record<Kind, RegExp>> = {
  integer: DECIMAL,
  decimal: DECIMAL,
  float: DOUBLE,
  double: DOUBLE,
  computed: DOUBLE,
  bit: WHOLE,
  enum: WHOLE,
  set: WHOLE,
  // The server takes a number from 1 to 99 for a year of two digits.
  year: /^(0+|[1-9]\d{3})$/,
  date: DATETIME,
  datetime: DATETIME,
  timestamp: DATETIME,
  time: /^-?(\d\d?|[0-7]\d\d|8[0-2]\d|83[0-8]):[0-5]\d(:[0-5]\d(\.\d{1,6})?)?$/,
  bytes: HEX,
};

/** Whether text comes back from UTF-8 as it was. In other character sets, several codes may be shown alike. */
export function isExact(column: Column): boolean {
  return /^(utf8|latin1$)/.test(traitsOf(column).charset ?? "utf8");
}

export function isValue(column: Column, value: Value): boolean {
  const kind = kindOf(column);
  if (FORMS[kind] === DOUBLE && !Number.isFinite(Number(value))) return false;
  if (kind === "member") return parseJson(value) !== undefined;
  if (kind === "plugin")
    return column.type === "uuid"
      ? /^([0-9a-f]{4}-?){7}[0-9a-f]{4}$/i.test(value)
      : isIP(value) === Number(column.type.at(-1));
  if (kind === "text" || kind === "label")
    return isExact(column) || value[0] === "t" || (value[0] === "x" && HEX.test(value.slice(1)));
  return FORMS[kind]?.test(value) ?? true;
}

export function asUtf8(text: Sql): Sql {
  return sql`CONVERT(${text} USING utf8mb4)`;
}

/** Writes text so that only the same characters equal it. */
export function asExactText(text: Sql): Sql {
  return sql`${asUtf8(text)} COLLATE utf8mb4_bin`;
}

export function isNull(ref: Sql): Sql {
  // `IS NULL` is also true of a zero date.
  return sql`${ref} <=> NULL`;
}

/** Writes a column as it is both sorted and compared. */
export function comparable(column: Column): Sql {
  const ref = columnRef(column);
  switch (kindOf(column)) {
    case "label":
      return sql`concat(${ref})`;
    case "set":
      return sql`CAST(${ref} AS UNSIGNED)`;
    case "json":
      return asExactText(ref);
    default:
      return ref;
  }
}

/** MySQL rounds a DOUBLE expression's text to 22 characters, except in JSON. */
export function doubleAsText(double: Sql): Sql {
  return sql`nullif(replace(replace(${asUtf8(sql`json_array(${double})`)}, '[', ''), ']', ''), 'null')`;
}

/** Writes the SQL that gives a column's `Value`. */
export function storedValue(column: Column, ref: Sql): Sql {
  switch (kindOf(column)) {
    case "integer":
    case "decimal":
    case "year":
      // Adding drops the zeros of ZEROFILL.
      return asUtf8(sql`${ref} + 0`);
    case "bit":
      return asUtf8(sql`CAST(${ref} AS UNSIGNED)`);
    case "enum":
    case "set":
      return asUtf8(positionOf(column, ref));
    case "float":
    case "double":
    case "computed":
      return doubleAsText(sql`${ref} + 0e0`);
    case "bytes":
      return asUtf8(sql`hex(${ref})`);
    case "text":
    case "label":
      return asUtf8(isExact(column) ? ref : sql`concat('x', hex(concat(${ref})))`);
    default:
      return asUtf8(ref);
  }
}

/**
 * Goes by the labels where it can, since a window function turns an ENUM or SET into text. It cannot where the catalog
 * has "?" for some character, or where an empty label reads as the invalid value does.
 */
function positionOf(column: Column, ref: Sql): Sql {
  const { labels = [] } = traitsOf(column);
  if (labels.some((label) => label === "" || label.includes("?")))
    return sql`CAST(${ref} AS UNSIGNED)`;
  const text = asExactText(ref);
  if (kindOf(column) === "enum")
    return sql`IF(${isNull(ref)}, NULL, field(${text}, ${join(labels)}))`;
  return join(
    labels.map((label, i) => sql`((find_in_set(${label}, ${text}) > 0) << ${integer(i)})`),
    " | ",
  );
}

export function valueSql(column: Column, value: Value): Sql {
  if (!isValue(column, value))
    throw new Failure("bad-value", `A value is not valid for "${column.name}".`);
  switch (kindOf(column)) {
    case "float":
    case "double":
    case "computed":
      return raw(Number(value).toExponential());
    case "date":
    case "datetime":
    case "timestamp":
      return sql`CAST(${value} AS DATETIME(6))`;
    case "time":
      return sql`CAST(${value} AS TIME(6))`;
    case "bytes":
      return raw(`X'${value}'`);
    case "text":
    case "label":
      return textSql(column, value);
    case "json":
    case "geometry":
      return sql`${value}`;
    case "member":
      // The server spaces it as it spaces a member.
      return asExactText(sql`json_extract(${value}, '$')`);
    case "plugin":
      return sql`CAST(${value} AS ${raw(column.type)})`;
    default:
      return INTEGER.test(value) ? sql`${BigInt(value)}` : raw(value);
  }
}

/** Text that reads as a whole number is taken for one. */
export function boundValue(value: Value): unknown {
  return INTEGER.test(value) ? BigInt(value) : value;
}

function textSql(column: Column, value: Value): Sql {
  const { charset, collation, isComputed } = traitsOf(column);
  if (!charset || (charset === "utf8mb4" && !isComputed)) return sql`${value}`;
  const given = isExact(column)
    ? value
    : value[0] === "t"
      ? value.slice(1)
      : raw(`_${charset} X'${value.slice(1)}'`);
  return sql`CONVERT(${given} USING ${raw(charset)}) COLLATE ${raw(collation!)}`;
}
