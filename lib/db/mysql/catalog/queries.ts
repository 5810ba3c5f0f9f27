/** The SQL that reads `information_schema`, and the shapes of its rows. */
import { qualifiedName, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import { digestOf } from "@/lib/shared/digest";
import type { Server } from "./server";

export const SYSTEM_DATABASES = ["information_schema", "mysql", "performance_schema", "sys"];

/** MySQL keeps parts of its catalog as blobs and enums. */
const text = (expression: string): Sql => raw(`CONVERT(${expression} USING utf8mb4)`);

/** Writes the test that a column names a database that is served. */
function isServed({ database }: Server, column: string): Sql {
  return database === null
    ? raw(`${column} NOT IN (${SYSTEM_DATABASES.map((name) => `'${name}'`)})`)
    : sql`${raw(column)} = ${database}`;
}

/** A table as the catalog names it. */
export interface Named {
  db: string;
  name: string;
}

const isTable = ({ db, name }: Named): Sql => sql`table_schema = ${db} AND table_name = ${name}`;

export interface EntryRow extends Named {
  type: string;
  engine: string | null;
  estimate: bigint | null;
  comment: string | null;
}

/** Selects one table, or all that are served. */
export function tablesQuery(server: Server, table?: Named): Sql {
  return sql`SELECT ${text("table_schema")} AS db, ${text("table_name")} AS name, ${text("table_type")} AS type,
      ${text("engine")} AS engine, table_rows AS estimate, ${text("table_comment")} AS comment
    FROM information_schema.tables
    WHERE ${table ? isTable(table) : isServed(server, "table_schema")} AND table_type NOT IN ('SEQUENCE', 'TEMPORARY')
    ORDER BY table_schema, table_name`;
}

/** Lists the names alone, for which the server does not have to open each table. */
export function listQuery(server: Server): Sql {
  return sql`SELECT ${text("table_schema")} AS db, ${text("table_name")} AS name, ${text("table_type")} AS type
    FROM information_schema.tables
    WHERE ${isServed(server, "table_schema")} AND table_type NOT IN ('SEQUENCE', 'TEMPORARY')
    ORDER BY table_schema, table_name`;
}

export interface ColumnRow extends Named {
  field: string;
  type: string;
  nullable: string;
  length: bigint | null;
  charset: string | null;
  collated: string | null;
  extra: string;
  comment: string;
}

export function columnsQuery(table: Named): Sql {
  return sql`SELECT ${text("table_schema")} AS db, ${text("table_name")} AS name, ${text("column_name")} AS field,
      ${text("column_type")} AS type, ${text("is_nullable")} AS nullable, character_maximum_length AS length,
      ${text("character_set_name")} AS charset, ${text("collation_name")} AS collated, ${text("extra")} AS extra,
      ${text("column_comment")} AS comment
    FROM information_schema.columns WHERE ${isTable(table)} AND privileges LIKE '%select%'
    ORDER BY ordinal_position`;
}

/** One column of an index. */
export interface IndexPartRow extends Named {
  id: string;
  repeats: unknown;
  /** Null for an expression. */
  field: string | null;
  /** `A`, `D`, or null if the index has no order. */
  direction: string | null;
  /** How much of the value it holds, if not all. */
  prefix: unknown;
  method: string;
  usable: unknown;
}

export function indexesQuery({ flavor }: Server, table: Named): Sql {
  return sql`SELECT ${text("table_schema")} AS db, ${text("table_name")} AS name, ${text("index_name")} AS id,
      non_unique AS repeats, ${text("column_name")} AS field, ${text('"collation"')} AS direction, sub_part AS prefix,
      ${text("index_type")} AS method, ${flavor.isUsableIndex} AS usable
    FROM information_schema.statistics WHERE ${isTable(table)}
    ORDER BY index_name <> 'PRIMARY', index_name, seq_in_index`;
}

/** One column of a foreign key. `db` and `name` are the pointing table's. */
export interface KeyPartRow extends Named {
  id: string;
  field: string;
  target_db: string;
  target_name: string;
  target_field: string;
}

/** Selects the foreign keys of a table, or those that point at it. */
export function foreignKeysQuery(server: Server, table: Named, side: "from" | "to"): Sql {
  const chosen =
    side === "from"
      ? sql`${isTable(table)} AND ${isServed(server, "referenced_table_schema")}`
      : sql`${isServed(server, "table_schema")} AND referenced_table_schema = ${table.db} AND referenced_table_name = ${table.name}`;
  return sql`SELECT ${text("table_schema")} AS db, ${text("table_name")} AS name, ${text("constraint_name")} AS id,
      ${text("column_name")} AS field, ${text("referenced_table_schema")} AS target_db,
      ${text("referenced_table_name")} AS target_name, ${text("referenced_column_name")} AS target_field
    FROM information_schema.key_column_usage WHERE ${chosen}
    ORDER BY table_schema, table_name, constraint_name, ordinal_position`;
}

/** The first takes a tenth of the time of a look into `information_schema`, but a user may have only the second. */
export function versionStatements(table: Pick<Table, "schema" | "name" | "kind">): string[] {
  const columns = `SHOW FULL COLUMNS FROM ${qualifiedName(table)}`;
  return table.kind === "view" ? [columns] : [`SHOW CREATE TABLE ${qualifiedName(table)}`, columns];
}

/** The next id is part of SHOW CREATE TABLE, but not of the table's definition. */
export const NEXT_ID = /(?<=^\) ENGINE=\w+) AUTO_INCREMENT=\d+/m;

export function versionOf(answer: object[]): string {
  return digestOf(answer.flatMap(Object.values).join("\0").replace(NEXT_ID, ""));
}

/** A column of a SELECT, as the runner answers `describeQuery`. */
export interface ResultColumn {
  name: string;
  /** As SHOW COLUMNS would spell it. It is `enum` for text that may be an ENUM or a SET. */
  type: string;
  length?: number;
}

export const DESCRIBE = "DESCRIBE ";

/** No SQL gives the types of a SELECT's columns, so the runner answers this from the protocol's metadata. */
export function describeQuery(select: Sql): Sql {
  return sql`${raw(DESCRIBE)}${select}`;
}
