import type { Run } from "@/lib/db/dialect/runner";
import { qualifiedName, sql } from "@/lib/db/sql/fragments";
import type { Column, Table } from "@/lib/schema/table";
import { PARTS } from "../catalog/queries";

/** How much a table holds now, over all its partitions. */
export interface Size {
  blocks: number;
  /** The blocks in its largest part. */
  longest: number;
  rowsPerBlock: number;
  /** Whether the planner has statistics for every part, and for the columns asked about. */
  analyzed: boolean;
  /** Whether all its rows are stored here, as opposed to computed or fetched. */
  stored: boolean;
}

/** The guess for a table with no statistics. One that is too high makes a thinner sample, never a wrong one. */
const GUESSED_ROWS_PER_BLOCK = 60;

export async function readSize(run: Run, table: Table, columns: Column[] = []): Promise<Size> {
  const names = JSON.stringify([...new Set(columns.map(({ name }) => name))]);
  const [row] = await run<{ size: string }>(sql`
    SELECT json_build_object(
      'blocks', coalesce(sum(blocks), 0), 'longest', coalesce(max(blocks), 0),
      'rowsPerBlock', sum(reltuples) FILTER (WHERE reltuples > 0) / nullif(sum(relpages) FILTER (WHERE reltuples > 0), 0),
      'stored', coalesce(bool_and(relkind IN ('r', 'm')), true),
      'analyzed', coalesce(bool_or(reltuples > 0) AND bool_and(CASE WHEN reltuples > 0 THEN known ELSE reltuples = 0 AND blocks = 0 END), false)
    )::text AS size
    FROM (SELECT to_regclass(${qualifiedName(table)})::oid AS oid) c, LATERAL (
      SELECT x.relkind, x.reltuples, x.relpages, pg_relation_size(x.oid) / current_setting('block_size')::int AS blocks,
        NOT EXISTS (
          SELECT FROM json_array_elements_text(CAST(${names} AS json)) AS wanted(name)
          WHERE NOT EXISTS (SELECT FROM pg_stats s
            WHERE s.schemaname = n.nspname AND s.tablename = x.relname AND s.attname = wanted.name::name)
        ) AS known
      FROM (${PARTS}) p JOIN pg_class x ON x.oid = p.oid JOIN pg_namespace n ON n.oid = x.relnamespace
      WHERE x.relkind <> 'p'
    ) parts`);
  const size = JSON.parse(row!.size) as Size;
  return { ...size, rowsPerBlock: size.rowsPerBlock || GUESSED_ROWS_PER_BLOCK };
}
