import type { RunOptions } from "@/lib/db/dialect/runner";
import { qualifiedName, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import { versionOf, versionOfChildren } from "../catalog/queries";
import { tableTraitsOf } from "../catalog/traits";

/**
 * These are set locally in each transaction, so that results never depend on the server's or the session's settings.
 */
const SETTINGS = raw(
  Object.entries({
    transaction_read_only: "on",
    // A locked table would otherwise tie up every connection until its time ran out.
    lock_timeout: "2s",
    TimeZone: "UTC",
    DateStyle: "ISO, YMD",
    IntervalStyle: "postgres",
    extra_float_digits: "3",
    bytea_output: "hex",
    // Compiling can take far longer than a page does.
    jit: "off",
    // Foreign tables would otherwise answer a UNION ALL's branches out of turn.
    enable_async_append: "off",
  })
    .map(([name, value]) => `set_config('${name}', '${value}', true)`)
    .join(", "),
);

/**
 * If the rows that a LIMIT keeps do not fit in `work_mem`, PostgreSQL sorts the whole table on disk instead. This is
 * twice what one read-ahead takes by default.
 */
const SORT_MEMORY =
  "CASE WHEN pg_size_bytes(current_setting('work_mem')) < pg_size_bytes('32MB') THEN set_config('work_mem', '32MB', true) END";

export interface Setup {
  pid: string;
  /** With the pid, this names the transaction. */
  began: string;
  version: string | null;
}

/**
 * Writes a transaction's first statement, which applies the settings and reads the table's version. With `serial`, the
 * transaction gets no parallel workers, so that a few counts do not take every core.
 */
export function setupStatement(
  { timeoutMs, table, followIndex, largeSort, mustRepeat, isTyped }: RunOptions,
  serial: boolean,
): Sql {
  const oneProcess = raw(
    serial || mustRepeat ? ", set_config('max_parallel_workers_per_gather', '0', true)" : "",
  );
  const version = table ? versionNow(table) : raw("NULL::text");
  // So the name is looked up once, and not for each row of a catalog that is scanned.
  const from =
    table && table.kind !== "query"
      ? sql` FROM to_regclass(${qualifiedName(table)}) AS named (oid)`
      : raw("");
  const noSort = raw(followIndex ? ", set_config('enable_sort', 'off', true)" : "");
  const memory = raw(largeSort ? `, ${SORT_MEMORY}` : "");
  // A scan may otherwise begin wherever another has got to.
  const fromStart = raw(mustRepeat ? ", set_config('synchronize_seqscans', 'off', true)" : "");
  // Rowseek has read the SQL's strings in this way.
  const strings = raw(isTyped ? ", set_config('standard_conforming_strings', 'on', true)" : "");
  return sql`SELECT pg_backend_pid()::text AS pid, extract(epoch FROM now())::text AS began, ${version} AS version,
    concat(set_config('statement_timeout', ${String(timeoutMs)}, true), ${SETTINGS}${noSort}${memory}${oneProcess}${fromStart}${strings}) AS settings${from}`;
}

/** Writes the version of the table whose oid is `named.oid`. */
function versionNow(table: Table): Sql {
  if (table.kind === "query") return raw("''::text");
  const oid = raw("named.oid::oid");
  return tableTraitsOf(table).children === "inherited"
    ? sql`concat(${versionOf(oid)}, ${versionOfChildren(oid)})`
    : versionOf(oid);
}

/**
 * Writes the cancel for one transaction. It checks the start time, since behind a pooler the backend may be someone
 * else's by then.
 */
export function cancelStatement({ pid, began }: Setup): Sql {
  return sql`SELECT pg_cancel_backend(pid) FROM pg_stat_get_activity(CAST(${pid} AS int))
    WHERE coalesce(extract(epoch FROM xact_start)::text = ${began}, state = 'disabled')`;
}
