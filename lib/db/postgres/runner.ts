import { setTimeout as sleep } from "node:timers/promises";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { type Prisma, PrismaClient } from "../../../prisma/generated/postgres/client";
import { qualifiedName, raw, type Sql, sql } from "../sql";
import { aborted, stale, timedOut } from "../stops";
import type { Runner, RunOptions } from "../types";
import { versionOf } from "./catalog-queries";
import { toFailure } from "./errors";

/** Set for one transaction at a time, so results never depend on the server's or the session's settings. */
const SETTINGS = raw(
  Object.entries({
    transaction_read_only: "on",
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

/** How long past its limit the server gets to report a timeout itself, before it is taken for silent. */
const GRACE_MS = 1000;
const CANCEL_RETRY_MS = 200;

/** Runs each statement in a read-only transaction of its own, which also holds behind a transaction pooler. */
export class PostgresRunner implements Runner {
  private readonly prisma: PrismaClient;
  /** Outside the main pool, so that a cancel never waits behind the statements it should stop. */
  private readonly canceller: pg.Pool;
  private readonly running = new Map<AbortController, Promise<unknown>>();

  constructor(config: pg.PoolConfig) {
    this.prisma = new PrismaClient({
      adapter: new PrismaPg({ idleTimeoutMillis: 60_000, ...config }),
    });
    this.canceller = new pg.Pool({ ...config, max: 1, query_timeout: 5000 }).on("error", () => {});
  }

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    const { timeoutMs, signal } = options;
    if (signal?.aborted) return Promise.reject(aborted());
    return new Promise((resolve, reject) => {
      const stop = new AbortController();
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      const onAbort = (): void => stop.abort(aborted());
      signal?.addEventListener("abort", onAbort);
      const timer = setTimeout(() => stop.abort(timedOut(timeoutMs)), timeoutMs + GRACE_MS);
      const transaction = this.prisma
        .$transaction(
          // The rows are handed over before COMMIT, which the caller has no need to wait for.
          async (tx) => resolve(await this.execute<Row>(tx, statement, options, stop.signal)),
          { maxWait: timeoutMs, timeout: timeoutMs + 10 * GRACE_MS },
        )
        .catch((error: unknown) => reject(toFailure(error, timeoutMs)))
        .finally(() => {
          clearTimeout(timer);
          signal?.removeEventListener("abort", onAbort);
          this.running.delete(stop);
        });
      this.running.set(stop, transaction);
    });
  }

  async close(): Promise<void> {
    for (const stop of this.running.keys()) stop.abort(aborted());
    await Promise.all(this.running.values());
    await Promise.all([this.prisma.$disconnect(), this.canceller.end()]);
  }

  private async execute<Row>(
    tx: Prisma.TransactionClient,
    statement: Sql,
    { timeoutMs, table, followIndex }: RunOptions,
    stop: AbortSignal,
  ): Promise<Row[]> {
    const version = table
      ? versionOf(sql`to_regclass(${qualifiedName(table)})`)
      : raw("NULL::text");
    const noSort = raw(followIndex ? ", set_config('enable_sort', 'off', true)" : "");
    const [setup] = await tx.$queryRaw<{ pid: number; version: string | null }[]>(sql`
      SELECT pg_backend_pid() AS pid, ${version} AS version,
        concat(set_config('statement_timeout', ${String(timeoutMs)}, true), ${SETTINGS}${noSort}) AS settings`);
    if (table && setup!.version !== table.version) throw stale();
    stop.throwIfAborted();

    let finished = false;
    let cancelling: Promise<void> | undefined;
    const cancel = async (): Promise<void> => {
      // A cancel that arrives before its statement is ignored, so it is repeated.
      while (!finished) {
        await this.canceller.query("SELECT pg_cancel_backend($1)", [setup!.pid]).catch(() => {});
        if (!finished) await sleep(CANCEL_RETRY_MS);
      }
    };
    stop.addEventListener("abort", () => (cancelling = cancel()));
    try {
      return await tx.$queryRaw<Row[]>(statement);
    } finally {
      finished = true;
      // Keep the connection until no cancel is in flight: it could hit the next user's statement.
      await cancelling;
    }
  }
}
