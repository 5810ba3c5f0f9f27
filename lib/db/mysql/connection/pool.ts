/** Opens connections, and keeps them. The driver's own pool would hide why a login fails until its wait ran out. */
import { checkServerIdentity } from "node:tls";
import * as mariadb from "mariadb";
import { Pool, TimeoutError } from "tarn";
import { busy } from "@/lib/db/execution/errors";
import { SLOW_STATEMENTS } from "@/lib/db/execution/queues";
import type { Server } from "../catalog/server";
import { fixedVariables } from "./statements";
import type { Target } from "./url";

const DEFAULT_CONNECTIONS = 10;
const IDLE_MS = 60_000;
const NO_TLS_ON_SERVER = 45023;

export const ignore = (): void => {};

export async function openConnection(
  target: Target,
  initSql: string[] = [],
): Promise<mariadb.Connection> {
  const { host, port, socketPath, user, password, database, sslMode, allowPublicKeyRetrieval } =
    target;
  const tls = {
    ...target.certificates,
    rejectUnauthorized: sslMode.startsWith("VERIFY"),
    checkServerIdentity: (...[, certificate]: Parameters<typeof checkServerIdentity>) =>
      sslMode === "VERIFY_IDENTITY" ? checkServerIdentity(host, certificate) : undefined,
  };
  const open = (ssl: typeof tls | undefined): Promise<mariadb.Connection> =>
    mariadb.createConnection({
      ...{ host, port, socketPath, user, password, database, allowPublicKeyRetrieval, ssl },
      connectTimeout: target.connectMs,
      // A server may ask a client for any of its files.
      permitLocalInfile: false,
      prepareCacheLength: 0,
      logParam: false,
    });
  const isPlain = sslMode === "DISABLED" || (sslMode === "PREFERRED" && socketPath);
  const connection = await open(isPlain ? undefined : tls).catch((error: mariadb.SqlError) =>
    sslMode === "PREFERRED" && error.errno === NO_TLS_ON_SERVER
      ? open(undefined)
      : Promise.reject(error),
  );
  connection.on("error", ignore);
  try {
    for (const statement of initSql) await connection.query(statement);
  } catch (error) {
    connection.destroy();
    throw error;
  }
  return connection;
}

export class Connections {
  private readonly pool: Pool<mariadb.Connection>;
  /** The connections that must not be used again. */
  private readonly spoiled = new WeakSet<mariadb.Connection>();

  constructor(
    private readonly target: Target,
    server: Server,
  ) {
    // With autocommit off, a connection would stay in the snapshot of its first statement.
    const variables = {
      ...fixedVariables(server),
      autocommit: 1,
      sql_big_selects: 1,
      net_write_timeout: 86_400,
    };
    const initSql = [
      "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
      `SET SESSION ${Object.entries(variables).map(([name, value]) => `${name} = ${value}`)}`,
    ];
    this.pool = new Pool({
      create: () => openConnection(target, initSql),
      destroy: (connection) => connection.end().catch(ignore),
      validate: (connection) => connection.isValid() && !this.spoiled.has(connection),
      min: 0,
      max: target.connections ?? DEFAULT_CONNECTIONS + SLOW_STATEMENTS,
      acquireTimeoutMillis: Math.max(target.waitMs, target.connectMs + 100),
      createTimeoutMillis: 3 * target.connectMs,
      idleTimeoutMillis: IDLE_MS,
      propagateCreateError: true,
    });
  }

  acquire(): Promise<mariadb.Connection> {
    return this.pool.acquire().promise.catch((error: unknown) => {
      throw error instanceof TimeoutError ? busy() : error;
    });
  }

  release(connection: mariadb.Connection, isSpoiled: boolean): void {
    if (isSpoiled) {
      this.spoiled.add(connection);
      void connection.end().catch(ignore);
    }
    this.pool.release(connection);
  }

  /** Stops a connection's statement. It opens a connection for that, since the pool may be full of such statements. */
  async kill(connection: mariadb.Connection): Promise<void> {
    const other = await openConnection(this.target);
    // After a restart its number may be another session's.
    if (connection.isValid()) await other.query(`KILL QUERY ${connection.threadId}`).catch(ignore);
    await other.end();
  }

  async close(): Promise<void> {
    await this.pool.destroy();
  }
}
