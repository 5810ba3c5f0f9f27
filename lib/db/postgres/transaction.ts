import type { RunOptions } from "../runner";
import { qualifiedName, raw, sql, type Sql } from "../sql";
import { versionOf } from "./catalog-queries";

/** Set for one transaction at a time, so results never depend on the server's or the session's settings. */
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

export interface Setup {
  pid: string;
  /** With the pid, this names the transaction. */
  began: string;
  version: string | null;
}

/** A transaction's first statement. With `serial`, it gets no parallel workers. */
export function setupStatement(
  { timeoutMs, table, followIndex }: RunOptions,
  serial: boolean,
): Sql {
  const oneProcess = raw(
    serial ? ", set_config('max_parallel_workers_per_gather', '0', true)" : "",
  );
  // As a subquery the name is looked up once, and not for each row of a catalog that is scanned.
  const version = table
    ? versionOf(sql`(SELECT to_regclass(${qualifiedName(table)})::oid)`)
    : raw("NULL::text");
  const noSort = raw(followIndex ? ", set_config('enable_sort', 'off', true)" : "");
  return sql`SELECT pg_backend_pid()::text AS pid, extract(epoch FROM now())::text AS began, ${version} AS version,
    concat(set_config('statement_timeout', ${String(timeoutMs)}, true), ${SETTINGS}${noSort}${oneProcess}) AS settings`;
}

/** Behind a pooler a cancel may be held up until the connection is someone else's, so it checks the transaction. */
export function cancelStatement({ pid, began }: Setup): Sql {
  return sql`SELECT pg_cancel_backend(pid) FROM pg_stat_get_activity(CAST(${pid} AS int))
    WHERE coalesce(extract(epoch FROM xact_start)::text = ${began}, state = 'disabled')`;
}
