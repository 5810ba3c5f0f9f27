import { setTimeout as sleep } from "node:timers/promises";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { PrismaClient } from "../../../prisma/generated/postgres/client";
import { type Sql, sql } from "../sql";
import { aborted, stale, timedOut } from "../stops";
import type { Copy, Run, Runner, RunOptions, Watch, Write } from "../types";
import { copyOut } from "./copy";
import { toFailure } from "./errors";
import { type Setup, setupStatement } from "./transaction";

/** How long past its limit the server gets to report a timeout itself, before it is taken for silent. */
const GRACE_MS = 1000;
const CANCEL_RETRY_MS = 200;
const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as pg.CustomTypesConfig;

/** Opens a transaction, does the work in it, and ends it. */
type Transaction = (work: (run: Run, client?: pg.PoolClient) => Promise<void>) => Promise<void>;

/** Runs each statement in a read-only transaction of its own, which also holds behind a transaction pooler. */
export class PostgresRunner implements Runner {
  private readonly pool: pg.Pool;
  private readonly prisma: PrismaClient;
  /** Outside the main pool, so that a cancel never waits behind the statements it should stop. */
  private readonly canceller: pg.Pool;
  private readonly running = new Map<AbortController, Promise<unknown>>();

  constructor(config: pg.PoolConfig) {
    this.pool = new pg.Pool({ idleTimeoutMillis: 60_000, ...config }).on("error", ignore);
    this.prisma = new PrismaClient({ adapter: new PrismaPg(this.pool) });
    this.canceller = new pg.Pool({ ...config, max: 1, query_timeout: 5000 }).on("error", ignore);
  }

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    const limits = {
      maxWait: options.timeoutMs + GRACE_MS,
      timeout: options.timeoutMs + 10 * GRACE_MS,
    };
    const transaction: Transaction = (work) =>
      this.prisma.$transaction((tx) => work(<R>(next: Sql) => tx.$queryRaw<R[]>(next)), limits);
    return this.supervise(transaction, options, (run) => run<Row>(statement));
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervise(this.driverTransaction, options, work);
  }

  copy(statement: Sql, copy: Copy, options: RunOptions, write: Write): Promise<void> {
    return this.supervise(this.driverTransaction, options, async (run, watch, client) => {
      // The server's limit would be on the whole download.
      await run(sql`SET LOCAL statement_timeout = 0`);
      const paced: Write = (chunk) => write(chunk).then(watch.renew);
      await copyOut(client!, statement, copy, paced, watch.stop);
    });
  }

  /**
   * Uses the driver, for what Prisma lacks: a statement with no parameters may be a script, and gives the
   * rows of all its parts. A MOVE gives one row, `{moved}`. Values come as text.
   */
  private readonly driverTransaction: Transaction = async (inside) => {
    const client = (await this.pool.connect()).on("error", ignore);
    const run: Run = async ({ text, values }) =>
      [await client.query({ text, values, types: AS_TEXT })]
        .flat()
        .flatMap(({ command, rowCount, rows }) =>
          command === "MOVE" ? [{ moved: rowCount }] : rows,
        );
    try {
      await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ");
      await inside(run, client);
    } finally {
      const broken = await client.query("ROLLBACK").then(
        () => false,
        () => true,
      );
      client.off("error", ignore).release(broken);
    }
  };

  async close(): Promise<void> {
    for (const stop of this.running.keys()) stop.abort(aborted());
    await Promise.all(this.running.values());
    await this.prisma.$disconnect();
    await Promise.all([this.pool.end(), this.canceller.end()]);
  }

  /** Settles as soon as the work does, or is stopped. The transaction ends in its own time. */
  private supervise<T>(
    transaction: Transaction,
    options: RunOptions,
    work: (run: Run, watch: Watch, client?: pg.PoolClient) => Promise<T>,
  ): Promise<T> {
    const { timeoutMs, signal } = options;
    if (signal?.aborted) return Promise.reject(aborted());
    return new Promise((resolve, reject) => {
      const stop = new AbortController();
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      const onAbort = (): void => stop.abort(aborted());
      signal?.addEventListener("abort", onAbort);
      const timer = setTimeout(() => stop.abort(timedOut(timeoutMs)), timeoutMs + GRACE_MS);
      const watch = { stop: stop.signal, renew: () => void timer.refresh() };
      const ended = transaction(async (run, client) =>
        resolve(await this.execute(run, options, stop.signal, (own) => work(own, watch, client))),
      )
        .catch((error: unknown) => reject(toFailure(error, timeoutMs)))
        .finally(() => {
          clearTimeout(timer);
          signal?.removeEventListener("abort", onAbort);
          this.running.delete(stop);
        });
      this.running.set(stop, ended);
    });
  }

  private async execute<T>(
    run: Run,
    options: RunOptions,
    stop: AbortSignal,
    work: (run: Run) => Promise<T>,
  ): Promise<T> {
    const [setup] = await run<Setup>(setupStatement(options));
    if (options.table && setup!.version !== options.table.version) throw stale();

    let finished = false;
    let cancelling: Promise<void> | undefined;
    const cancel = async (): Promise<void> => {
      // A cancel that arrives before its statement is ignored, so it is repeated.
      while (!finished) {
        await this.canceller.query("SELECT pg_cancel_backend($1)", [setup!.pid]).catch(ignore);
        if (!finished) await sleep(CANCEL_RETRY_MS);
      }
    };
    stop.addEventListener("abort", () => (cancelling = finished ? undefined : cancel()));
    try {
      return await work((statement) =>
        stop.aborted ? Promise.reject(stop.reason) : run(statement),
      );
    } finally {
      finished = true;
      // Keep the connection until no cancel is in flight: it could hit the next user's statement.
      await cancelling;
    }
  }
}

/** A connection's failure reaches whoever is using it; the event would otherwise end the process. */
function ignore(): void {}
