/** The SQL that reads SQLite's schema, and the shapes of its rows. */
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";

/** Shadow tables are the insides of a virtual table. The store's own tables begin with `_rowseek_`. */
export const LISTED = raw(
  `l.schema = 'main' AND l.type <> 'shadow' AND l.name NOT LIKE 'sqlite!_%' ESCAPE '!'
    AND l.name NOT GLOB '_rowseek_*'`,
);

export interface EntryRow {
  name: string;
  type: string;
}

export const listQuery = sql`
  SELECT l.name AS name, l.type AS type FROM pragma_table_list AS l
  WHERE ${LISTED} ORDER BY l.name COLLATE NOCASE`;

export interface IndexRow {
  name: string;
  unique: number;
  origin: string;
  partial: number;
  sql: string | null;
  /** `cid` is -1 for the rowid and -2 for an expression. Items that are not `key` follow from the table's key. */
  items: { cid: number; name: string | null; desc: number; coll: string; key: number }[];
}

export interface DescriptionRow extends EntryRow {
  version: number | string;
  encoding: string;
  without_rowid: number;
  strict: number;
  sql: string;
  columns: { name: string; type: string; not_null: number; pk: number; hidden: number }[];
  indexes: IndexRow[];
  foreign_keys: KeyPartRow[];
}

/** One column of a foreign key. */
export interface KeyPartRow {
  id: number | string;
  table: string;
  from: string;
  to: string | null;
}

/**
 * The column that a foreign key refers to. The schema may name it in any letter case, or not at all if it is the
 * primary key.
 */
const TARGET_COLUMN = raw(`coalesce(
  (SELECT p.name FROM pragma_table_info(f."table") AS p
    WHERE iif(f."to" IS NULL, p.pk = f.seq + 1, p.name = f."to" COLLATE NOCASE)),
  f."to")`);

/** Selects the foreign keys that point at a table. In its rows, `table` is the one that holds the key. */
export function referencesQuery(name: string): Sql {
  return sql`
    SELECT s.name || ' ' || f.id AS id, s.name AS "table", f."from" || '' AS "from", ${TARGET_COLUMN} AS "to"
    FROM sqlite_schema AS s, pragma_foreign_key_list(s.name) AS f
    WHERE s.type = 'table' AND s.rootpage > 0 AND f."table" = ${name} COLLATE NOCASE
    ORDER BY s.name, f.id DESC, f.seq`;
}

/** Selects a table's whole description as JSON. `version` is an expression whose value changes when the schema does. */
export function describeQuery(name: string, version: Sql): Sql {
  return sql`
    SELECT json_object(
      'name', l.name, 'type', l.type, 'without_rowid', l.wr, 'strict', l.strict,
      'version', ${version},
      'encoding', (SELECT encoding FROM pragma_encoding),
      'sql', (SELECT s.sql FROM sqlite_schema AS s WHERE s.name = l.name AND s.type IN ('table', 'view')),
      'columns', (
        SELECT json_group_array(json_object(
          'name', c.name, 'type', c.type, 'not_null', c."notnull", 'pk', c.pk, 'hidden', c.hidden) ORDER BY c.cid)
        FROM pragma_table_xinfo(l.name) AS c),
      'indexes', (
        SELECT json_group_array(json_object(
          'name', i.name, 'unique', i."unique", 'origin', i.origin, 'partial', i.partial,
          'sql', (SELECT s.sql FROM sqlite_schema AS s WHERE s.name = i.name AND s.type = 'index'),
          'items', (
            SELECT json_group_array(json_object(
              'cid', x.cid, 'name', x.name, 'desc', x."desc", 'coll', x.coll, 'key', x.key) ORDER BY x.seqno)
            FROM pragma_index_xinfo(i.name) AS x)) ORDER BY i.origin <> 'pk', i.seq DESC)
        FROM pragma_index_list(l.name) AS i),
      'foreign_keys', (
        SELECT json_group_array(json_object(
          'id', f.id, 'from', f."from",
          'table', coalesce(
            (SELECT s.name FROM sqlite_schema AS s WHERE s.type = 'table' AND s.name = f."table" COLLATE NOCASE),
            f."table"),
          'to', ${TARGET_COLUMN}) ORDER BY f.id DESC, f.seq)
        FROM pragma_foreign_key_list(l.name) AS f)
    ) AS description
    FROM pragma_table_list(${name}) AS l WHERE ${LISTED} AND l.name = ${name}`;
}
