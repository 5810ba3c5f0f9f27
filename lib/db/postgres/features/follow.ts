/**
 * An INSERT locks its table before it draws an id, and any role can see that lock. So once the transactions that held it
 * when a row became visible have ended, nothing can still commit before that row.
 */
import type { Writers } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { qualifiedName, sql } from "@/lib/db/sql/fragments";
import type { Column, Table } from "@/lib/schema/table";

export async function listWriters(run: Run, table: Table): Promise<Writers> {
  // An insert into a partition locks only that. One into a parent draws its id before it locks the partition.
  const [row] = await run<{ open: string; generation: string }>(sql`
    WITH RECURSIVE own(oid) AS (SELECT to_regclass(${qualifiedName(table)})::oid),
      below(oid) AS (SELECT oid FROM own UNION SELECT inhrelid FROM pg_inherits JOIN below ON inhparent = below.oid),
      above(oid) AS (SELECT oid FROM own UNION SELECT inhparent FROM pg_inherits JOIN above ON inhrelid = above.oid)
    SELECT to_json(ARRAY(
        SELECT DISTINCT virtualtransaction FROM pg_locks
        WHERE locktype = 'relation' AND mode = 'RowExclusiveLock' AND granted
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
          AND relation IN (SELECT oid FROM below UNION SELECT oid FROM above)))::text AS open,
      concat(pg_postmaster_start_time(), ' ', (SELECT sum(pg_relation_filenode(oid)::bigint) FROM below)) AS generation`);
  return { open: JSON.parse(row!.open) as string[], generation: row!.generation };
}

interface Filling {
  standby: boolean;
  /** The column's DEFAULT, or "identity". */
  source: string | null;
  /** Whether its sequence counts upwards without starting over, and how many ids a session takes at once. */
  rises: boolean | null;
  cache: string | null;
}

export async function whyNotGrowing(
  run: Run,
  table: Table,
  column: Column,
): Promise<string | null> {
  if (column.physical) return "PostgreSQL puts a new row wherever there is room";
  const name = qualifiedName(table);
  const [found] = await run<Filling>(sql`
    SELECT pg_is_in_recovery() AS standby, s.seqincrement > 0 AND NOT s.seqcycle AS rises, s.seqcache::text AS cache,
      CASE WHEN a.attidentity <> '' THEN 'identity' ELSE pg_get_expr(d.adbin, d.adrelid) END AS source
    FROM pg_attribute a
    LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
    LEFT JOIN pg_sequence s ON s.seqrelid = CASE
      WHEN a.attidentity <> '' THEN to_regclass(pg_get_serial_sequence(${name}, a.attname))::oid
      ELSE (SELECT min(refobjid) FROM pg_depend WHERE classid = 'pg_attrdef'::regclass AND objid = d.oid
        AND refclassid = 'pg_class'::regclass AND refobjid <> a.attrelid) END
    WHERE a.attrelid = to_regclass(${name}) AND a.attname = ${column.name}`);
  const { standby, source, rises, cache } = found ?? {};
  if (standby) return "a standby cannot see the primary's open transactions";
  if (
    /^(now\(\)|CURRENT_TIMESTAMP|LOCALTIMESTAMP|(transaction|statement)_timestamp)/.test(
      source ?? "",
    )
  )
    return "it holds the time when a transaction or statement began, which may be long before the insert";
  const isSequence = /^(identity|nextval\([^()]*\))$/.test(source ?? "");
  if (!isSequence && source !== "clock_timestamp()") return "no sequence fills it";
  if (isSequence && !rises) return "its sequence may count down or start over";
  if (isSequence && cache !== "1")
    return `each session takes ${cache} ids at once from its sequence`;
  return column.nullable ? "it may be NULL" : null;
}
