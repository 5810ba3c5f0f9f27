/** Finds the server that a URL leads to, and finds another of its hosts if that one goes away. */
import type pg from "pg";
import { Failure } from "@/lib/shared/failure";
import { connectionFailure, type Cause } from "@/lib/db/execution/errors";
import { logWarning } from "@/lib/shared/log";
import { causeOf, driverError, isPoolExhausted } from "./errors";
import { loginRulesOf } from "./libpq/authentication";
import { hostsOf } from "./libpq/hosts";
import { resolveOptions } from "./libpq/options";
import { tlsAttempts } from "./libpq/tls";
import { createServer, type Server } from "./pools";

export interface Lease {
  client: pg.PoolClient;
  server: Server;
}

const NO_TLS = /server does not support SSL/;

export class Servers {
  /** Prisma's `?schema=`. */
  readonly schema: string | null;
  /** In the order that libpq would try them. Each list is one host, with TLS and without. */
  private readonly hosts: Server[][];
  private current: Server;

  private constructor(url: string) {
    const { options, ignored } = resolveOptions(url);
    for (const name of ignored)
      logWarning(`The PostgreSQL option ${name} is unknown, and ignored.`);
    const hosts = hostsOf(options);
    if (options.load_balance_hosts === "random") shuffle(hosts);
    const wanted = options.target_session_attrs || "any";
    const rules = loginRulesOf(options);
    this.hosts = (wanted === "prefer-standby" ? ["standby", "any"] : [wanted]).flatMap(
      (sessionKind) =>
        hosts.map((host) =>
          tlsAttempts(options, host).map((tls) =>
            createServer({ host, tls, sessionKind }, options, rules),
          ),
        ),
    );
    this.current = this.hosts[0]![0]!;
    this.schema = options.schema || null;
  }

  /** Connects once, so that whatever is wrong with the URL is reported at the start. */
  static async open(url: string): Promise<Servers> {
    const servers = new Servers(url);
    const found = await servers.findServer();
    if ("reason" in found)
      throw new Failure("unavailable", `Cannot connect to ${label(url)}: ${found.reason}.`);
    found.client.release();
    return servers;
  }

  /** A connection, which the caller must release. */
  async connect(): Promise<Lease> {
    const server = this.current;
    try {
      return { client: await server.pool.connect(), server };
    } catch (error) {
      if (isPoolExhausted(error)) throw error;
      const found = await this.findServer({ server, error });
      if ("reason" in found) throw connectionFailure(found);
      return found;
    }
  }

  async close(): Promise<void> {
    const pools = this.hosts.flat().flatMap(({ pool, canceller }) => [pool, canceller]);
    await Promise.all(pools.map((pool) => pool.end()));
  }

  /**
   * Tries each host in turn. As libpq does, it goes on past one that is down, and stops at one that refuses the login.
   */
  private async findServer(failed?: { server: Server; error: unknown }): Promise<Lease | Cause> {
    const reasons = new Set<string>();
    for (const ways of this.hosts) {
      let lasting = false;
      for (const server of ways) {
        try {
          if (server === failed?.server) throw failed.error;
          const client = await server.pool.connect();
          this.current = server;
          return { client, server };
        } catch (error) {
          const cause = causeOf(error);
          lasting = cause.lasting;
          const mayDoWithout = server !== ways.at(-1) && NO_TLS.test(cause.reason);
          if (!mayDoWithout) reasons.add(cause.reason);
          if (!dependsOnTls(error)) break;
        }
      }
      if (lasting) return { reason: [...reasons].join("; "), lasting };
    }
    return { reason: [...reasons].join("; "), lasting: false };
  }
}

/** Whether the same host might answer otherwise with TLS turned on, or off. */
function dependsOnTls(error: unknown): boolean {
  if (error instanceof Failure) return false;
  const { code, message } = driverError(error);
  return code === "28000" || /certificate|SSL|TLS/.test(message);
}

function shuffle(items: unknown[]): void {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(Math.random() * (i + 1));
    [items[i], items[j]] = [items[j], items[i]];
  }
}

/** The source as it may be shown: with no password. */
export function label(url: string): string {
  const { options } = resolveOptions(url);
  const hosts = hostsOf(options).map(({ name, port }) => `${name}:${port}`);
  return `PostgreSQL database ${options.dbname} on ${hosts.join(", ")}`;
}
