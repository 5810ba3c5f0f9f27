/**
 * A member of JSON is held as its JSON text, which neither server sorts by value. It is sorted and compared by the parts
 * here: numbers first, then strings by code point, then all else by its text.
 */
import { sql, type Sql } from "@/lib/db/sql/fragments";
import { asUtf8 } from "./values";

/** The first character tells: a quote, or a minus or a digit. */
export const isString = (json: Sql): Sql => sql`ascii(${json}) = 34`;
export const isNumber = (json: Sql): Sql => sql`ascii(${json}) BETWEEN 45 AND 57`;

/** Writes a member as text, and a string without its quotes. */
export function bareText(json: Sql): Sql {
  return sql`json_unquote(${json})`;
}

/**
 * The first part is NULL where the member is absent. The decimal separates numbers that round to one DOUBLE. Numbers
 * are read from their text, because MySQL converts a JSON integer past 63 bits as if it were signed.
 */
export function sortParts(json: Sql): Sql[] {
  return [
    sql`(ascii(${json}) = 34) + 2 * (ascii(${json}) > 57)`,
    sql`IF(${isNumber(json)}, ${asUtf8(json)} + 0e0, 0)`,
    sql`IF(${isNumber(json)}, CAST(${asUtf8(json)} AS DECIMAL(65, 25)), 0)`,
    sql`CAST(IF(${isNumber(json)}, '', ${bareText(json)}) AS BINARY)`,
  ];
}
