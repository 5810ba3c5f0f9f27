import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { PrismaClient } from "../../../prisma/generated/postgres/client";
import type { Copy, Run, Runner, RunOptions, Write } from "../runner";
import { sql, type Sql } from "../sql";
import { copyOut } from "./copy-out";
import { prismaTransaction, Supervisor, type Transaction } from "./supervisor";

const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as pg.CustomTypesConfig;

/** Runs each statement in a read-only transaction of its own, which also holds behind a transaction pooler. */
export class PostgresRunner implements Runner {
  private readonly pool: pg.Pool;
  private readonly prisma: PrismaClient;
  /** Outside the main pool, so that a cancel never waits behind the statements it should stop. */
  private readonly canceller: pg.Pool;
  private readonly supervisor = new Supervisor(({ text, values }) =>
    this.canceller.query(text, values),
  );

  constructor(config: pg.PoolConfig) {
    this.pool = new pg.Pool({ idleTimeoutMillis: 60_000, ...config }).on("error", ignore);
    this.prisma = new PrismaClient({ adapter: new PrismaPg(this.pool) });
    this.canceller = new pg.Pool({ ...config, max: 1, query_timeout: 5000 }).on("error", ignore);
  }

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    return this.supervisor.run(prismaTransaction(this.prisma, options), options, (run) =>
      run<Row>(statement),
    );
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervisor.run(this.driverTransaction, options, work);
  }

  copy(statement: Sql, copy: Copy, options: RunOptions, write: Write): Promise<void> {
    return this.supervisor.run(this.driverTransaction, options, async (run, watch, client) => {
      // The server's limit would be on the whole download.
      await run(sql`SET LOCAL statement_timeout = 0`);
      const paced: Write = (chunk) => write(chunk).then(watch.renew);
      await copyOut(client, statement, copy, paced, watch.stop);
    });
  }

  /**
   * Uses the driver, for what Prisma lacks: a statement with no parameters may be a script, and gives the
   * rows of all its parts. A MOVE gives one row, `{moved}`. Values come as text.
   */
  private readonly driverTransaction: Transaction<pg.PoolClient> = async (inside) => {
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
    await this.supervisor.stopAll();
    await this.prisma.$disconnect();
    await Promise.all([this.pool.end(), this.canceller.end()]);
  }
}

/** A connection's failure reaches whoever is using it; the event would otherwise end the process. */
function ignore(): void {}
