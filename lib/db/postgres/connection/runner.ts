import { setImmediate as nextTurn } from "node:timers/promises";
import type pg from "pg";
import type { ExportOptions, Run, Runner, RunOptions, Write } from "@/lib/db/dialect/runner";
import { Sessions } from "@/lib/db/execution/sessions";
import { Supervisor, type OpenSession } from "@/lib/db/execution/supervisor";
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { copyOut } from "./copy-out";
import { toFailure } from "./errors";
import { spell } from "./literals";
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
  private readonly sessions = new Sessions(this.supervisor, (options) => this.transaction(options));

  constructor(private readonly servers: Servers) {}

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    return this.sessions.run(options, (_run, _deadline, client) =>
      this.prisma.run<Row>(client, statement),
    );
  }

  expect(options: RunOptions): Promise<void> {
    return this.sessions.openEarly(options);
  }

  /** The transaction is READ COMMITTED, so the work gets its one snapshot by declaring a server-side cursor. */
  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.sessions.run(options, work);
  }

  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void> {
    return this.sessions.run(options, async (run, deadline, client) => {
      // The server's limit would be on the whole download.
      await run(sql`SET LOCAL statement_timeout = 0`);
      const paced: Write = (chunk) => write(chunk).then(deadline.renew);
      await copyOut(client, statement, output, paced, deadline.stop);
    });
  }

  /**
   * Opens a transaction on the driver itself, because Prisma cannot run a script of several statements. A script
   * returns the rows of all its statements, with every value as text, and one row `{moved}` for each MOVE.
   */
  private transaction(options: RunOptions): OpenSession<pg.PoolClient> {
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
        const [found] = await run<Setup>(raw(`${BEGIN}; ${spell(setup)}`));
        const cancel = (): Promise<unknown> => {
          const { text, values } = cancelStatement(found!);
          return server.canceller.query(text, values);
        };
        await inside({ version: found!.version, run, cancel, client });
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
