/** Makes the connection pools for one host, either with TLS or without. */
import type { ConnectionOptions } from "node:tls";
import pg from "pg";
import { SLOW_STATEMENTS } from "@/lib/db/execution/queues";
import { Failure } from "@/lib/shared/failure";
import { Login, type LoginRules } from "./libpq/authentication";
import { readPassword } from "./libpq/files";
import { passwordFileName, type Host } from "./libpq/hosts";
import type { ResolvedOptions } from "./libpq/options";

const DEFAULT_CONNECTIONS = 10;
const DEFAULT_CONNECT_SECONDS = 5;
const DEFAULT_IDLE_SECONDS = 60;

/** One way of reaching the database. */
export interface Route {
  host: Host;
  tls: ConnectionOptions | false;
  /** The kind of session that the host must give, as in `target_session_attrs`. */
  sessionKind: string;
}

export interface Server extends Route {
  pool: pg.Pool;
  /**
   * The connection for cancelling. It is outside the main pool, so a cancel never waits behind the statements it should
   * stop.
   */
  canceller: pg.Pool;
}

/** Makes the pools, which connect only when they are first used. */
export function createServer(
  route: Route,
  options: ResolvedOptions["options"],
  rules: LoginRules,
): Server {
  const seconds = (name: string, otherwise: number): number =>
    options[name] ? Math.max(Number(options[name]), 0) : otherwise;
  const connectSeconds = seconds("connect_timeout", DEFAULT_CONNECT_SECONDS);
  const logins = new WeakMap<pg.ClientBase, Login>();

  class Client extends pg.Client {
    constructor({ query_timeout, pipeline }: pg.ClientConfig = {}) {
      const login = new Login(rules);
      const config = clientConfig(route, options, login);
      super({ ...config, connectionTimeoutMillis: connectSeconds * 1000, query_timeout, pipeline });
      login.watch(this.connection);
      logins.set(this, login);
      // The driver leaves the socket of a failed login open.
      this.connection.on("error", () => this.connection.stream.destroy());
    }
  }

  const common: pg.PoolConfig = {
    Client,
    connectionTimeoutMillis: seconds("pool_timeout", connectSeconds) * 1000,
    maxLifetimeSeconds: seconds("max_connection_lifetime", 0),
    async onConnect(client) {
      logins.get(client)!.checkOutcome();
      await checkSession(client, route.sessionKind);
    },
  };
  const pages = Math.max(Number(options.connection_limit ?? 0), 0) || DEFAULT_CONNECTIONS;
  const pool = new pg.Pool({
    ...common,
    // The driver then sends a statement at once, even if the last has not been answered.
    pipeline: true,
    // Slow work comes on top of the limit, so that it can never take the connections that pages need.
    max: pages + SLOW_STATEMENTS,
    idleTimeoutMillis: seconds("max_idle_connection_lifetime", DEFAULT_IDLE_SECONDS) * 1000,
  });
  const canceller = new pg.Pool({ ...common, max: 1, query_timeout: 5000 });
  return { ...route, pool: pool.on("error", ignore), canceller: canceller.on("error", ignore) };
}

/** Writes the driver's settings. All are given, or it would fill them in from the environment by rules of its own. */
function clientConfig(
  { host, tls }: Route,
  options: ResolvedOptions["options"],
  login: Login,
): pg.ClientConfig {
  const { user, dbname } = options;
  return {
    host: host.address,
    port: host.port,
    user,
    database: dbname,
    password() {
      login.checkMethod();
      const line = [passwordFileName(host), String(host.port), dbname, user];
      return options.password || readPassword(options.passfile, line);
    },
    ssl: tls,
    sslnegotiation: tls && options.sslnegotiation === "direct" ? "direct" : "postgres",
    enableChannelBinding: !!tls && options.channel_binding !== "disable",
    options: options.options,
    application_name: options.application_name || options.fallback_application_name || "rowseek",
    keepAlive: options.keepalives !== "0",
    keepAliveInitialDelayMillis: Number(options.keepalives_idle ?? 0) * 1000,
  };
}

async function checkSession(client: pg.ClientBase, wanted: string): Promise<void> {
  if (wanted === "any") return;
  const { rows } = await client.query<{ kinds: string[] }>(`SELECT ARRAY[
    CASE WHEN pg_is_in_recovery() THEN 'standby' ELSE 'primary' END,
    CASE current_setting('transaction_read_only') WHEN 'on' THEN 'read-only' ELSE 'read-write' END] AS kinds`);
  if (!rows[0]!.kinds.includes(wanted))
    throw new Failure("unavailable", `the server is not ${wanted}, as target_session_attrs asks`);
}

/**
 * An `error` listener that does nothing. The error also reaches the connection's user, and with no listener it would
 * end the process.
 */
export function ignore(): void {}
