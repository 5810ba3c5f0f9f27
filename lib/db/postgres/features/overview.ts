/** Comments, sizes and definitions, from the catalog alone. */
import type { Definition, Overview } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { qualifiedName, raw, sql } from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import { nameOf } from "../catalog/introspector";
import { defaultSchema, PARTS, READABLE, type EntryRow } from "../catalog/queries";

type OverviewRow = Omit<EntryRow, "kind" | "origins"> & Pick<Overview, "comment" | "rows">;

export async function listOverviews(run: Run, schema: string | null): Promise<Overview[]> {
  // A table that was never analyzed has -1 rows. Under row-level security the figure would include others' rows.
  const rows = await run<OverviewRow>(sql`
    SELECT n.nspname::text AS schema, c.relname::text AS name, ${defaultSchema(schema)} AS default_schema,
      obj_description(c.oid, 'pg_class') AS comment,
      CASE WHEN row_security_active(c.oid) THEN NULL
        WHEN NOT c.relhassubclass THEN nullif(c.reltuples, -1)::float8
        ELSE (SELECT sum(x.reltuples::float8) FROM (${PARTS}) p JOIN pg_class x ON x.oid = p.oid
          WHERE x.relkind <> 'p' AND x.reltuples >= 0)
      END AS rows
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE ${READABLE} AND NOT c.relispartition`);
  return rows.map((row) => ({
    name: nameOf(row, row.default_schema),
    comment: row.comment,
    rows: row.rows,
  }));
}

const COLUMN_LINES = raw(`ARRAY(
  SELECT concat_ws(' ', quote_ident(a.attname), format_type(a.atttypid, a.atttypmod),
    'COLLATE ' || nullif(a.attcollation, y.typcollation)::regcollation::text,
    CASE WHEN a.attidentity <> ''
        THEN format('GENERATED %s AS IDENTITY', CASE a.attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END)
      WHEN a.attgenerated <> '' THEN format('GENERATED ALWAYS AS (%s) %s',
        pg_get_expr(d.adbin, d.adrelid, true), CASE a.attgenerated WHEN 's' THEN 'STORED' ELSE 'VIRTUAL' END)
      ELSE 'DEFAULT ' || pg_get_expr(d.adbin, d.adrelid, true) END,
    CASE WHEN a.attnotnull THEN 'NOT NULL' END)
  FROM pg_attribute a JOIN pg_type y ON y.oid = a.atttypid
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum)`);

const CONSTRAINT_LINES = raw(`ARRAY(
  SELECT format('CONSTRAINT %I %s', k.conname, pg_get_constraintdef(k.oid, true)) FROM pg_constraint k
  WHERE k.conrelid = c.oid AND k.contype IN ('p', 'u', 'f', 'c', 'x')
    AND NOT EXISTS (SELECT FROM pg_constraint p WHERE p.oid = k.conparentid AND p.conrelid = c.oid)
  ORDER BY k.contype <> 'p', k.conname)`);

const INDEX_STATEMENTS = raw(String.raw`(
  SELECT string_agg(E'\n' || pg_get_indexdef(i.indexrelid, 0, true) || ';', '' ORDER BY i.indexrelid) FROM pg_index i
  WHERE i.indrelid = c.oid AND NOT EXISTS (
    SELECT FROM pg_constraint k WHERE k.conrelid = c.oid AND k.conindid = i.indexrelid AND k.contype <> 'f'))`);

/** PostgreSQL keeps no table's CREATE statement, so it is put together from the parts. */
const CREATE = raw(String.raw`CASE WHEN c.relkind IN ('v', 'm')
  THEN format(E'CREATE %sVIEW %s AS\n%s', CASE c.relkind WHEN 'm' THEN 'MATERIALIZED ' END,
    c.oid::regclass, pg_get_viewdef(c.oid, true))
  ELSE format(E'CREATE %sTABLE %s (\n  %s\n)%s%s%s;', CASE c.relkind WHEN 'f' THEN 'FOREIGN ' END, c.oid::regclass,
    array_to_string(${COLUMN_LINES.sql} || ${CONSTRAINT_LINES.sql}, E',\n  '),
    (SELECT ' INHERITS (' || string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) || ')'
      FROM pg_inherits WHERE inhrelid = c.oid AND NOT c.relispartition),
    ' PARTITION BY ' || pg_get_partkeydef(c.oid),
    (SELECT ' SERVER ' || quote_ident(s.srvname) FROM pg_foreign_table f JOIN pg_foreign_server s ON s.oid = f.ftserver
      WHERE f.ftrelid = c.oid))
  END`);

export async function readDefinition(run: Run, table: Table): Promise<Definition> {
  const [row] = await run<{ definition: string }>(sql`
    SELECT json_build_object(
      'comment', obj_description(c.oid, 'pg_class'),
      'columnComments', ARRAY(
        SELECT json_build_array(a.attname, d.description) FROM pg_attribute a
        JOIN pg_description d ON d.classoid = 'pg_class'::regclass AND d.objoid = c.oid AND d.objsubid = a.attnum
        WHERE a.attrelid = c.oid),
      'sql', CASE WHEN has_table_privilege(c.oid, 'SELECT') THEN concat(${CREATE}, ${INDEX_STATEMENTS}) END
    )::text AS definition
    FROM pg_class c WHERE c.oid = to_regclass(${qualifiedName(table)})`);
  return JSON.parse(row!.definition) as Definition;
}
