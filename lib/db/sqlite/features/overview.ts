/** Sizes and definitions. SQLite has no comments but those inside a definition. */
import type { Definition, Overview } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { identifier, join, sql } from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import { LISTED } from "../catalog/queries";
import { hasStatistics } from "./counts";

/** SQLite joins at most 500 SELECTs by UNION ALL. */
const TABLES_AT_ONCE = 400;
/** No row takes less of the file than this. */
const LEAST_ROW_BYTES = 7;

export async function listOverviews(run: Run): Promise<Overview[]> {
  const analyzed = (await hasStatistics(run))
    ? await run<{ name: string; total: bigint }>(
        sql`SELECT tbl || '' AS name, max(CAST(stat AS INTEGER)) AS total FROM sqlite_stat1 GROUP BY tbl`,
      )
    : [];
  const overviews = analyzed.map(({ name, total }) => overviewOf(name, total));
  const known = new Set(analyzed.map(({ name }) => name));
  const withRowid = await run<{ name: string }>(sql`
    SELECT l.name AS name FROM pragma_table_list AS l WHERE ${LISTED} AND l.type = 'table' AND NOT l.wr
      AND NOT EXISTS (SELECT 1 FROM pragma_table_xinfo(l.name) AS c WHERE c.name = '_rowid_' COLLATE NOCASE)`);
  const names = withRowid.map(({ name }) => name).filter((name) => !known.has(name));
  for (let from = 0; from < names.length; from += TABLES_AT_ONCE)
    overviews.push(...(await boundByRowids(run, names.slice(from, from + TABLES_AT_ONCE))));
  return overviews;
}

/**
 * A table has no more rows than there are numbers from its first rowid to its last, and two seeks find those. Where the
 * whole file could not hold that many, the rowids are sparse and say nothing.
 */
async function boundByRowids(run: Run, names: string[]): Promise<Overview[]> {
  const spans = names.map((name) => {
    const table = sql`main.${identifier(name)}`;
    return sql`SELECT ${name} AS name,
      coalesce((SELECT max(_rowid_) FROM ${table}) - (SELECT min(_rowid_) FROM ${table}) + 1, 0) AS span`;
  });
  const rows = await run<{ name: string; span: bigint }>(sql`
    SELECT name, span FROM (${join(spans, " UNION ALL ")})
    WHERE span * ${LEAST_ROW_BYTES} <= (SELECT page_count * page_size FROM pragma_page_count, pragma_page_size)`);
  return rows.map(({ name, span }) => ({ ...overviewOf(name, span), atMost: true }));
}

function overviewOf(name: string, rows: bigint): Overview {
  return { name: { schema: null, name }, comment: null, rows: Number(rows) };
}

export async function readDefinition(run: Run, table: Table): Promise<Definition> {
  const rows = await run<{ statement: string }>(sql`
    SELECT sql || ';' AS statement FROM sqlite_schema
    WHERE tbl_name = ${table.name.name} COLLATE NOCASE AND type <> 'trigger' AND sql IS NOT NULL
    ORDER BY type = 'index', rowid`);
  return { comment: null, columnComments: [], sql: rows.map((row) => row.statement).join("\n") };
}
