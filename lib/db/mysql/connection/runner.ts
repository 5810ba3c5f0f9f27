import { PrismaMariaDb } from "@prisma/adapter-mariadb";
import type * as mariadb from "mariadb";
import type { ExportOptions, Run, Runner, RunOptions, Write } from "@/lib/db/dialect/runner";
import { Sessions } from "@/lib/db/execution/sessions";
import { Supervisor, type OpenSession } from "@/lib/db/execution/supervisor";
import { RoutedPool } from "@/lib/db/prisma/internals";
import type { Sql } from "@/lib/db/sql/fragments";
import { PrismaClient } from "@/prisma/generated/mysql/client";
import type { Server } from "../catalog/server";
import { spell } from "../compile/spelling";
import { toFailure } from "./errors";
import type { Connections } from "./pool";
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
  private readonly sessions = new Sessions(this.supervisor, (options) => this.session(options));

  constructor(
    private readonly server: Server,
    private readonly connections: Connections,
  ) {}

  run<Row>(statement: Sql, options: RunOptions): Promise<Row[]> {
    return this.sessions.run(options, (run) => run<Row>(statement));
  }

  expect(options: RunOptions): Promise<void> {
    return this.sessions.openEarly(options);
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return this.sessions.run(options, async (run, _deadline, connection) => {
      await connection.query("START TRANSACTION");
      return work(run).finally(() => connection.query("ROLLBACK"));
    });
  }

  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void> {
    return this.sessions.run(options, (_run, deadline, connection) =>
      // The server's limit would be on the whole download.
      new Statements(this.server, options).withSortRoom(spell(statement), 0, (text) =>
        streamLines(connection, text, output, write, deadline),
      ),
    );
  }

  private session(options: RunOptions): OpenSession<mariadb.Connection> {
    return async (_besideSlow, work) => {
      const connection = await this.connections.acquire();
      const statements = new Statements(this.server, options);
      const route = { query: (request: mariadb.QueryOptions) => connection.query(request) };
      const throughPrisma: Send = (text) =>
        this.routed.on(route, (ticket) => this.prisma.$queryRawUnsafe<unknown[]>(text, ticket));
      // Typed SQL may have set a variable or taken a lock, and a kill may not have found its statement yet.
      let isSpoiled = !!options.isTyped;
      try {
        await work({
          version: await statements.readVersion((text) => connection.query(text)),
          run: (statement) =>
            answerDescribe(statement, (select) => readResultColumns(connection, select)) ??
            statements.run(throughPrisma, statement),
          cancel: () => ((isSpoiled = true), this.connections.kill(connection)),
          client: connection,
        });
      } finally {
        this.connections.release(connection, isSpoiled);
      }
    };
  }

  async close(): Promise<void> {
    await this.supervisor.stopAll();
    await this.prisma.$disconnect();
    await this.connections.close();
  }
}
