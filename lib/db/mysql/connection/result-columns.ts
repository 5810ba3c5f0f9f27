/** Reads a SELECT's columns from the metadata of a prepared statement, which is never executed. */
import type * as mariadb from "mariadb";
import type { ResultColumn } from "../catalog/queries";

const BINARY_COLLATION = 63;
const ENUM_OR_SET = 256 | 2048;
const UNSIGNED = 32;

const TYPES: Record<string, string> = {
  TINY: "tinyint",
  SHORT: "smallint",
  INT24: "mediumint",
  LONG: "int",
  LONGLONG: "bigint",
  NEWDECIMAL: "decimal",
  NEWDATE: "date",
  NULL: "varchar",
};

type Field = mariadb.FieldInfo & { dataTypeName?: string; isDataTypeFormatJson(): boolean };

export async function readResultColumns(
  connection: mariadb.Connection,
  select: string,
): Promise<ResultColumn[]> {
  const prepared = (await connection.prepare(select)) as mariadb.Prepare & { columns?: Field[] };
  prepared.close();
  return (prepared.columns ?? []).map((field) => ({
    name: field.name(),
    type: typeOf(field),
    // The length of text is given in bytes of utf8mb4.
    length: field.columnLength / (field.collation.index === BINARY_COLLATION ? 1 : 4),
  }));
}

function typeOf(field: Field): string {
  const { type, flags, collation, columnLength, dataTypeName } = field;
  if (field.isDataTypeFormatJson()) return "json";
  if (dataTypeName) return dataTypeName;
  if (flags & ENUM_OR_SET) return "enum";
  if (/BLOB/.test(type)) return collation.index === BINARY_COLLATION ? "blob" : "text";
  if (/STRING|VARCHAR/.test(type))
    return collation.index === BINARY_COLLATION ? "varbinary" : "varchar";
  if (type === "BIT") return `bit(${columnLength})`;
  const name = TYPES[type] ?? type.toLowerCase().replace(/2$/, "");
  return name.endsWith("int") && flags & UNSIGNED ? `${name} unsigned` : name;
}
