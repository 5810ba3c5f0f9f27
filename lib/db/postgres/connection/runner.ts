import { setImmediate as nextTurn } from "node:timers/promises";
import type pg from "pg";
import type { ExportOptions, Run, Runner, RunOptions, Write } from "@/lib/db/dialect/runner";
import { Supervisor, type OpenSession } from "@/lib/db/execution/supervisor";
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { copyOut } from "./copy-out";
import { toFailure } from "./errors";
import { spell } from "./literals";
import { mayPipeline, onlyIfReadOnly } from "./pipelining";
import { ignore } from "./pools";
import { PrismaOnPool } from "./prisma";
import type { Servers } from "./servers";
import { cancelStatement, setupStatement, type Setup } from "./transaction";

const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as pg.CustomTypesConfig;

/**
 * At a stricter level the setup statement would fix the snapshot, and a table rewritten just after it would look empty.
 */
const BEGIN = "BEGIN ISOLATION LEVEL READ COMMITTED";

/**
 * A rollback undoes every setting, but not a session's advisory locks. The chain keeps a transaction open until they are
 * gone, so that a pooler does not hand the connection on first.
 */
const UNLOCK = "ROLLBACK AND CHAIN; SELECT pg_advisory_unlock_all(); ROLLBACK";

/** Runs each statement in a read-only transaction of its own, which also holds behind a transaction pooler. */
export class PostgresRunner implements Runner {
  private readonly prisma = new PrismaOnPool();
  private readonly supervisor = new Supervisor(toFailure);

  constructor(private readonly servers: Servers) {}

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    const isPipelined = mayPipeline(statement, options);
    const sent = isPipelined ? onlyIfReadOnly(statement) : statement;
    return this.supervisor.run(
      this.transaction(options, isPipelined),
      options,
      (_run, _deadline, client) => this.prisma.run<Row>(client, sent, options.onSent),
    );
  }

  /** The transaction is READ COMMITTED, so the work gets its one snapshot by declaring a server-side cursor. */
  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervisor.run(this.transaction(options), options, work);
  }

  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void> {
    return this.supervisor.run(
      this.transaction(options),
      options,
      async (run, deadline, client) => {
        // The server's limit would be on the whole download.
        await run(sql`SET LOCAL statement_timeout = 0`);
        const paced: Write = (chunk) => write(chunk).then(deadline.renew);
        await copyOut(client, statement, output, paced, deadline.stop);
      },
    );
  }

  /**
   * Opens a transaction on the driver itself, because Prisma cannot run a script of several statements. A script
   * returns the rows of all its statements, with every value as text, and one row `{moved}` for each MOVE. With
   * `isPipelined`, the work does not wait for the transaction to have begun.
   */
  private transaction(options: RunOptions, isPipelined = false): OpenSession<pg.PoolClient> {
    const { isTyped, timeoutMs } = options;
    return async (besideSlow, inside) => {
      const setup = setupStatement(options, besideSlow);
      const { client, server } = await this.servers.connect();
      client.on("error", ignore);
      const run: Run = async ({ text, values }) =>
        [
          await client
            .query({ text, values, types: AS_TEXT })
            .catch((error: unknown) => Promise.reject(toFailure(error, timeoutMs))),
        ]
          .flat()
          .flatMap(({ command, rowCount, rows }) =>
            command === "MOVE" ? [{ moved: rowCount }] : rows,
          );
      try {
        const begun = run<Setup>(raw(`${BEGIN}; ${spell(setup)}`)).then(([found]) => found!);
        const cancel = async (): Promise<unknown> => {
          const { text, values } = cancelStatement(await begun);
          return server.canceller.query(text, values);
        };
        const version = begun.then((found) => found.version);
        await inside({ version: isPipelined ? version : await version, run, cancel, client });
      } finally {
        // The caller has its rows by now, and can send them first.
        await nextTurn();
        const broken = await client.query(isTyped ? UNLOCK : "ROLLBACK").then(
          () => false,
          () => true,
        );
        client.off("error", ignore).release(broken);
      }
    };
  }

  async close(): Promise<void> {
    await this.supervisor.stopAll();
    await this.prisma.close();
    await this.servers.close();
  }
}
