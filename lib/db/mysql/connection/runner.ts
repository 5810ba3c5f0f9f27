import { PrismaMariaDb } from "@prisma/adapter-mariadb";
import type * as mariadb from "mariadb";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ExportOptions, Run, Runner, RunOptions, Write } from "@/lib/db/dialect/runner";
import { Supervisor, type OpenSession } from "@/lib/db/execution/supervisor";
import { RoutedPool } from "@/lib/db/prisma/internals";
import type { Sql } from "@/lib/db/sql/fragments";
import { PrismaClient } from "@/prisma/generated/mysql/client";
import type { Server } from "../catalog/server";
import { spell } from "../compile/spelling";
import { toFailure } from "./errors";
import { ignore, type Connections } from "./pool";
import { readResultColumns } from "./result-columns";
import { answerDescribe, Statements, type Send } from "./statements";
import { streamLines } from "./stream-lines";

/** Runs statements on sessions that are read-only. Outside `snapshot`, each is a transaction of its own. */
export class MysqlRunner implements Runner {
  private readonly routed = new RoutedPool({} as mariadb.Pool);
  private readonly prisma = new PrismaClient({
    adapter: new PrismaMariaDb(this.routed.pool, { useTextProtocol: true }),
  });
  private readonly supervisor = new Supervisor(toFailure);

  constructor(
    private readonly server: Server,
    private readonly connections: Connections,
  ) {}

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    // A trial's time is too short to spend any of it waiting for the version.
    const session = this.session(options, !options.queue);
    return this.supervisor.run(session, options, (run) => run<Row>(statement));
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.supervisor.run(
      this.session(options),
      options,
      async (run, _deadline, connection) => {
        await connection.query("START TRANSACTION");
        return work(run).finally(() => connection.query("ROLLBACK"));
      },
    );
  }

  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void> {
    return this.supervisor.run(this.session(options), options, (_run, deadline, connection) =>
      // The server's limit would be on the whole download.
      new Statements(this.server, options).withSortRoom(spell(statement), 0, (text) =>
        streamLines(connection, text, output, write, deadline),
      ),
    );
  }

  /**
   * With `startsEarly`, Prisma does its work on a statement while the version is being read. The statement is sent only
   * when that has come, because proxies such as ProxySQL fail on a command that arrives before the last is answered.
   */
  private session(options: RunOptions, startsEarly = false): OpenSession<mariadb.Connection> {
    return async (_besideSlow, work) => {
      const connection = await this.connections.acquire();
      const statements = new Statements(this.server, options);
      // Typed SQL may have set a variable or taken a lock, and a kill may not have found its statement yet.
      let isSpoiled = !!options.isTyped;
      const version = statements.readVersion((text) => connection.query(text));
      try {
        await work({
          version: startsEarly ? version : await version,
          run: (statement, checked) =>
            answerDescribe(statement, (select) =>
              checked.then(() => readResultColumns(connection, select)),
            ) ?? statements.run(this.throughPrisma(connection, checked, options), statement),
          cancel: () => ((isSpoiled = true), this.connections.kill(connection)),
          client: connection,
        });
      } finally {
        // The caller has its rows by now, and can send them first. Work that was stopped has not waited for the version.
        await nextTurn();
        await version.catch(ignore);
        this.connections.release(connection, isSpoiled);
      }
    };
  }

  private throughPrisma(
    connection: mariadb.Connection,
    checked: Promise<void>,
    { onSent }: RunOptions,
  ): Send {
    const query = async (request: mariadb.QueryOptions): Promise<unknown> => {
      await checked;
      const answer = connection.query(request);
      onSent?.();
      return answer;
    };
    return (text) =>
      this.routed.on({ query }, (ticket) => this.prisma.$queryRawUnsafe<unknown[]>(text, ticket));
  }

  async close(): Promise<void> {
    await this.supervisor.stopAll();
    await this.prisma.$disconnect();
    await this.connections.close();
  }
}
