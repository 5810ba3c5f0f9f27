import pg from "pg";
import type { Copy, Run, Runner, RunOptions, Write } from "../runner";
import { raw, sql, type Sql } from "../sql";
import { copyOut } from "./copy-out";
import { LentPrisma } from "./lent-prisma";
import { withLiterals } from "./literals";
import { Supervisor, type Transaction } from "./supervisor";
import type { Setup } from "./transaction";

const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as pg.CustomTypesConfig;

/** At a stricter level the setup would fix the snapshot, in which a table that is rewritten next has no rows. */
const BEGIN = "BEGIN ISOLATION LEVEL READ COMMITTED";

/** Runs each statement in a read-only transaction of its own, which also holds behind a transaction pooler. */
export class PostgresRunner implements Runner {
  private readonly pool: pg.Pool;
  private readonly prisma = new LentPrisma();
  /** Outside the main pool, so that a cancel never waits behind the statements it should stop. */
  private readonly canceller: pg.Pool;
  private readonly supervisor = new Supervisor(({ text, values }) =>
    this.canceller.query(text, values),
  );

  constructor(config: pg.PoolConfig) {
    this.pool = new pg.Pool({ idleTimeoutMillis: 60_000, ...config }).on("error", ignore);
    this.canceller = new pg.Pool({ ...config, max: 1, query_timeout: 5000 }).on("error", ignore);
  }

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    return this.supervisor.run(this.transaction, options, (_run, _watch, client) =>
      this.prisma.run<Row>(client, statement),
    );
  }

  /** The snapshot is that of the cursor which the work declares. */
  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervisor.run(this.transaction, options, work);
  }

  copy(statement: Sql, copy: Copy, options: RunOptions, write: Write): Promise<void> {
    return this.supervisor.run(this.transaction, options, async (run, watch, client) => {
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
  private readonly transaction: Transaction<pg.PoolClient> = async (setup, inside) => {
    const client = (await this.pool.connect()).on("error", ignore);
    const run: Run = async ({ text, values }) =>
      [await client.query({ text, values, types: AS_TEXT })]
        .flat()
        .flatMap(({ command, rowCount, rows }) =>
          command === "MOVE" ? [{ moved: rowCount }] : rows,
        );
    try {
      const [found] = await run<Setup>(raw(`${BEGIN}; ${withLiterals(setup)}`));
      await inside(found!, run, client);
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
    await this.prisma.close();
    await Promise.all([this.pool.end(), this.canceller.end()]);
  }
}

/** A connection's failure reaches whoever is using it; the event would otherwise end the process. */
function ignore(): void {}
