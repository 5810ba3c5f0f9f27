/** The SQL that reads PostgreSQL's catalog, and the shapes of its rows. */
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { TableName } from "@/lib/schema/names";
import type { TypeRow } from "./column-types";

export const READABLE = raw(`c.relkind IN ('r', 'p', 'v', 'm', 'f')
  AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  AND has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT')`);

export interface EntryRow {
  schema: string;
  name: string;
  kind: string;
  default_schema: string | null;
  /** JSON. */
  origins: string;
}

/**
 * The tables that `c` is a partition of or inherits from, at any depth. In this file `c` is always a row of `pg_class`.
 */
const ANCESTORS = raw(`(
  WITH RECURSIVE above(oid) AS (
    SELECT inhparent FROM pg_inherits WHERE inhrelid = c.oid
    UNION SELECT inhparent FROM pg_inherits JOIN above ON inhrelid = above.oid
  )
  SELECT coalesce(json_agg(json_build_object('schema', s.nspname, 'name', p.relname)), '[]')::text
  FROM pg_class p JOIN pg_namespace s ON s.oid = p.relnamespace WHERE p.oid = ANY (ARRAY(SELECT oid FROM above)))`);

/** Writes the default schema: the one that the URL names, else the first on the search path. */
export function defaultSchema(schema: string | null): Sql {
  return sql`coalesce(CAST(${schema} AS text), current_schema()::text)`;
}

/** Partitions can be opened by name, but only their parent is listed. */
export function listQuery(schema: string | null): Sql {
  return sql`
    SELECT n.nspname::text AS schema, c.relname::text AS name, c.relkind::text AS kind,
      ${defaultSchema(schema)} AS default_schema, ${ANCESTORS} AS origins
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE ${READABLE} AND NOT c.relispartition
    ORDER BY n.nspname <> ${defaultSchema(schema)}, n.nspname, c.relname`;
}

/**
 * Writes a table's version, which differs after any change to it, its columns or its indexes. Every statement checks
 * it.
 */
export function versionOf(oid: Sql): Sql {
  return sql`concat(
    (SELECT xmin FROM pg_class own WHERE own.oid = ${oid}),
    ARRAY(SELECT xmin FROM pg_attribute WHERE attrelid = ${oid} AND attnum > 0 ORDER BY attnum),
    ARRAY(SELECT xmin FROM pg_index WHERE indrelid = ${oid} ORDER BY indexrelid))`;
}

/** Writes the version of the tables that inherit from it, whose constraints and indexes are their own. */
export function versionOfChildren(oid: Sql): Sql {
  return sql`(SELECT md5(string_agg(concat(child.oid, ' ', ${versionOf(raw("child.oid"))}), ' ' ORDER BY child.oid))
    FROM (SELECT ${oid} AS oid) c, LATERAL (${PARTS}) child)`;
}

export interface ColumnRow {
  number: number;
  name: string;
  type: string;
  type_oid: string;
  modifier: number;
  collation: string;
  collation_name: string | null;
  not_null: boolean;
  generated: string | null;
}

export interface IndexRow {
  name: string;
  primary: boolean;
  unique: boolean;
  partial: boolean;
  btree: boolean;
  /** Whether it finds the words of a tsvector, which is its first key. */
  full_text: boolean;
  keys: { number: number; text: string; options: number; family: string; collation: string }[];
}

export interface ChildRow {
  blocks: number;
  not_null: string[];
  indexes: IndexRow[] | null;
}

export interface DescriptionRow extends EntryRow {
  version: string;
  language: string;
  triggers: string[];
  whole_readable: boolean;
  has_children: boolean;
  has_foreign_part: boolean;
  blocks: number | null;
  fold_collation: string | null;
  encoding: string;
  /** Whether row-level security keeps rows from this role. */
  has_policy: boolean;
  /** The tables that inherit from it, at any depth. Partitions are not among them. */
  children: ChildRow[] | null;
  columns: ColumnRow[] | null;
  types: TypeRow[] | null;
  indexes: IndexRow[] | null;
  foreign_keys: { columns: string[]; schema: string; name: string; referenced: string[] }[] | null;
}

const NOT_NULL = `a.attnotnull AND NOT EXISTS (
  SELECT FROM pg_constraint k
  WHERE k.conrelid = c.oid AND k.contype = 'n' AND NOT k.convalidated AND k.conkey[1] = a.attnum)`;

const COLUMNS = raw(`
  SELECT a.attnum AS number, a.attname AS name, format_type(a.atttypid, a.atttypmod) AS type,
    a.atttypid AS type_oid, a.atttypmod AS modifier, a.attcollation AS collation,
    nullif(a.attcollation, 0)::regcollation::text AS collation_name,
    ${NOT_NULL} AS not_null,
    (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef
      WHERE adrelid = c.oid AND adnum = a.attnum AND a.attgenerated <> '') AS generated
  FROM pg_attribute a
  WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    AND has_column_privilege(c.oid, a.attnum, 'SELECT')
  ORDER BY a.attnum`);

const FIELD_TYPES = `SELECT f.atttypid FROM pg_attribute f
  WHERE f.attrelid = y.typrelid AND f.attnum > 0 AND NOT f.attisdropped`;

/** The types that a query selects, and all they are made of, each with the operator class that ORDER BY would pick. */
export const typesOf = (oids: string): Sql =>
  raw(`
  WITH RECURSIVE used(oid) AS (
    ${oids}
    UNION
    SELECT unnest((SELECT ARRAY[y.typbasetype, y.typelem] || ARRAY(${FIELD_TYPES}) FROM pg_type y WHERE y.oid = used.oid))
    FROM used
  )
  SELECT y.oid, s.nspname AS schema, y.typname AS name, y.typtype AS kind, y.typcategory AS category,
    y.typbasetype AS base, CASE WHEN y.typcategory = 'A' AND y.typelem <> 0 THEN y.typelem END AS element,
    CASE WHEN y.typtype = 'c' THEN ARRAY(${FIELD_TYPES}) END AS fields,
    has_schema_privilege(s.oid, 'USAGE') AS usable,
    (SELECT (
        SELECT json_build_object('family', o.opcfamily,
          'operators', json_agg(format('OPERATOR(%s.%s)', p.oprnamespace::regnamespace, p.oprname) ORDER BY m.amopstrategy)
            FILTER (WHERE o.opcnamespace <> 'pg_catalog'::regnamespace),
          'usable', bool_and(has_schema_privilege(p.oprnamespace, 'USAGE')),
          'leakproof', bool_and((SELECT proleakproof FROM pg_proc WHERE oid = p.oprcode)))
        FROM pg_amop m JOIN pg_operator p ON p.oid = m.amopopr
        WHERE m.amopfamily = o.opcfamily AND m.amoplefttype = o.opcintype AND m.amoprighttype = o.opcintype)
      FROM pg_opclass o
      WHERE o.opcdefault AND o.opcmethod = (SELECT oid FROM pg_am WHERE amname = 'btree') AND o.opcintype = ANY (
        ARRAY[y.oid, to_regtype(CASE
          WHEN y.typcategory = 'A' THEN 'anyarray' WHEN y.typtype = 'e' THEN 'anyenum'
          WHEN y.typtype = 'r' THEN 'anyrange' WHEN y.typtype = 'm' THEN 'anymultirange'
          WHEN y.typtype = 'c' THEN 'record' END)::oid]
        || ARRAY(SELECT casttarget FROM pg_cast WHERE castsource = y.oid AND castmethod = 'b' AND castcontext = 'i'))
      ORDER BY o.opcintype <> y.oid, o.opcintype <> 'text'::regtype LIMIT 1) AS ordering
  FROM pg_type y JOIN pg_namespace s ON s.oid = y.typnamespace
  WHERE y.oid = ANY (ARRAY(SELECT oid FROM used))`);

const TYPES = typesOf("SELECT atttypid FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0");

const INDEXES = raw(`
  SELECT x.relname AS name, i.indisprimary AS primary, i.indisunique AS unique,
    i.indpred IS NOT NULL AS partial, x.relam = (SELECT oid FROM pg_am WHERE amname = 'btree') AS btree,
    (SELECT opcintype = 'tsvector'::regtype AND opcmethod <> (SELECT oid FROM pg_am WHERE amname = 'btree')
      FROM pg_opclass WHERE oid = i.indclass[0]) AS full_text,
    (SELECT json_agg(json_build_object(
        'number', i.indkey[k], 'options', i.indoption[k], 'collation', i.indcollation[k],
        'family', (SELECT opcfamily FROM pg_opclass WHERE oid = i.indclass[k]),
        'text', coalesce(
          (SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum = i.indkey[k]),
          pg_get_indexdef(i.indexrelid, k + 1, true))) ORDER BY k)
      FROM generate_series(0, i.indnkeyatts - 1) k) AS keys
  FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid
  WHERE i.indrelid = c.oid AND i.indisvalid
  ORDER BY i.indnkeyatts, x.relname`);

const namesOf = (table: string, numbers: string): string => `ARRAY(
  SELECT attname FROM pg_attribute WHERE attrelid = ${table} AND attnum = ANY (${numbers})
  ORDER BY array_position(${numbers}, attnum))`;

/** A key to a partitioned table is repeated in the catalog for each partition; those copies are left out. */
const FOREIGN_KEYS = raw(`
  SELECT ${namesOf("k.conrelid", "k.conkey")} AS columns, fs.nspname AS schema, f.relname AS name,
    ${namesOf("k.confrelid", "k.confkey")} AS referenced
  FROM pg_constraint k JOIN pg_class f ON f.oid = k.confrelid JOIN pg_namespace fs ON fs.oid = f.relnamespace
  WHERE k.conrelid = c.oid AND k.contype = 'f'
    AND NOT EXISTS (SELECT FROM pg_constraint p WHERE p.oid = k.conparentid AND p.conrelid = c.oid)
  ORDER BY k.conname`);

/** The table `c` itself and every table under it. */
export const PARTS = raw(`
  WITH RECURSIVE part(oid) AS (
    SELECT c.oid UNION SELECT inhrelid FROM pg_inherits JOIN part ON inhparent = part.oid
  )
  SELECT oid, relkind FROM pg_class WHERE oid = ANY (ARRAY(SELECT oid FROM part))`);

/** Describes each table that inherits from `c`. Inside the subquery, that child is itself called `c`. */
const CHILDREN = sql`
  SELECT pg_relation_size(c.oid) / current_setting('block_size')::int AS blocks,
    ARRAY(SELECT attname FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attnum > 0 AND ${raw(NOT_NULL)}) AS not_null,
    (SELECT json_agg(item) FROM (${INDEXES}) item) AS indexes
  FROM (SELECT oid FROM (${PARTS}) p WHERE p.oid <> c.oid AND c.relkind = 'r') c`;

/**
 * Whether row-level security filters this role's rows. A policy of `USING (true)` does not count, as the planner drops
 * it.
 */
const HAS_POLICY = raw(`row_security_active(c.oid) AND NOT (
  SELECT coalesce(bool_or(polpermissive AND passes) AND bool_and(polpermissive OR passes), false)
  FROM pg_policy, LATERAL (SELECT pg_get_expr(polqual, polrelid) = 'true' AS passes) q
  WHERE polrelid = c.oid AND polcmd IN ('r', '*')
    AND EXISTS (SELECT FROM unnest(polroles) r WHERE CASE WHEN r = 0 THEN true ELSE pg_has_role(r, 'USAGE') END))`);

/** A collation for case-insensitive matching, if the database's own folds only ASCII, as the C locale does. */
export const FOLD_COLLATION = raw(`
  SELECT collname FROM pg_collation
  WHERE collname IN ('pg_c_utf8', 'und-x-icu', 'C.utf8') AND collnamespace = 'pg_catalog'::regnamespace
    AND ascii(lower(chr(CASE WHEN getdatabaseencoding() = 'UTF8' THEN 201 END) COLLATE "default")) <> 233
  ORDER BY collname <> 'pg_c_utf8', collname <> 'und-x-icu' LIMIT 1`);

export function describeQuery(schema: string | null, table: TableName): Sql {
  const rows = (query: Sql): Sql => sql`(SELECT json_agg(item) FROM (${query}) item)`;
  return sql`
    SELECT to_json(found)::text AS description FROM (
      SELECT n.nspname AS schema, c.relname AS name, c.relkind AS kind, ${defaultSchema(schema)} AS default_schema,
        concat(${versionOf(raw("c.oid"))}, CASE WHEN c.relkind <> 'p' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid)
          THEN ${versionOfChildren(raw("c.oid"))} END) AS version, ${ANCESTORS} AS origins,
        current_setting('default_text_search_config') AS language,
        ARRAY(SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal) AS triggers,
        has_table_privilege(c.oid, 'SELECT') AS whole_readable,
        EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid) AS has_children,
        EXISTS (SELECT FROM (${PARTS}) p WHERE relkind = 'f') AS has_foreign_part,
        CASE WHEN (c.relkind = 'r' AND c.relhassubclass)
            OR NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary)
          THEN (SELECT max(pg_relation_size(oid)) / current_setting('block_size')::int FROM (${PARTS}) p)
        END AS blocks,
        (${FOLD_COLLATION}) AS fold_collation, getdatabaseencoding() AS encoding,
        ${HAS_POLICY} AS has_policy, ${rows(CHILDREN)} AS children,
        ${rows(COLUMNS)} AS columns, ${rows(TYPES)} AS types,
        ${rows(INDEXES)} AS indexes, ${rows(FOREIGN_KEYS)} AS foreign_keys
      FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE ${READABLE} AND c.relname = CAST(${table.name} AS text)
        AND n.nspname = ${defaultSchema(table.schema ?? schema)}
    ) found`;
}

export interface ReferenceRow extends Omit<EntryRow, "kind" | "origins"> {
  columns: string[];
  referenced: string[];
}

/** Partitions repeat their parent's keys, and are left out. */
export function referencesQuery(schema: string | null, qualified: string): Sql {
  return sql`
    SELECT n.nspname::text AS schema, c.relname::text AS name, ${defaultSchema(schema)} AS default_schema,
      ${raw(namesOf("k.conrelid", "k.conkey"))}::text[] AS columns, ${raw(namesOf("k.confrelid", "k.confkey"))}::text[] AS referenced
    FROM pg_constraint k JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE k.contype = 'f' AND k.confrelid = to_regclass(${qualified}) AND ${READABLE} AND NOT c.relispartition
    ORDER BY n.nspname, c.relname, k.conname`;
}
