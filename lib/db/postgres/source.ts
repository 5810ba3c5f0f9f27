import pg from "pg";
import { parseIntoClientConfig } from "pg-connection-string";
import { Failure } from "../../failure";
import { SLOW_STATEMENTS } from "../lanes";

export interface Connection {
  config: pg.PoolConfig;
  /** Prisma's `?schema=`. */
  schema: string | null;
  /** The major version. */
  serverVersion: number;
}

const DEFAULT_CONNECTIONS = 10;
const DEFAULT_CONNECT_SECONDS = 5;

/** Reads a URL as psql and Prisma do, and connects once to check it. */
export async function resolveSource(source: string): Promise<Connection> {
  const { candidates, schema } = parseSource(source);
  let reason = "";
  for (const config of candidates) {
    const client = new pg.Client(config).on("error", () => {});
    try {
      await client.connect();
      const { rows } = await client.query<{ server_version: string }>("SHOW server_version");
      return { config, schema, serverVersion: parseInt(rows[0]!.server_version) };
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      reason = code === "ECONNREFUSED" ? "the connection was refused" : message || String(code);
      if (/client password must be/.test(reason)) reason = "the server asks for a password";
      if (!/SSL|TLS/.test(message)) break;
    } finally {
      void client.end();
    }
  }
  throw new Failure("unavailable", `Cannot connect to ${label(source)}: ${reason}.`);
}

export function label(source: string): string {
  const { host, port, database } = new pg.Client(parseSource(source).candidates[0]);
  return `PostgreSQL database ${database} on ${host}:${port}`;
}

/** The driver has no `sslmode=prefer`, so that gives two candidates: with TLS, then without. */
function parseSource(source: string): { candidates: pg.PoolConfig[]; schema: string | null } {
  const [address, query] = source.split(/\?(.*)/s);
  const params = new URLSearchParams(query);
  const strict = params.get("sslaccept") === "strict";
  const asked =
    params.get("sslmode") ??
    process.env.PGSSLMODE ??
    (params.get("ssl") === "true" ? "require" : "prefer");
  const mode = asked === "allow" ? "prefer" : asked;
  // In Prisma's URLs, sslcert with no key is the certificate to trust.
  if (params.has("sslcert") && !params.has("sslkey")) {
    params.set("sslrootcert", params.get("sslcert")!);
    params.delete("sslcert");
  }
  params.set(
    "sslmode",
    mode === "no-verify" ? "require" : strict && mode !== "disable" ? "verify-full" : mode,
  );
  params.set("uselibpqcompat", "true");
  let parsed: pg.ClientConfig;
  try {
    parsed = parseIntoClientConfig(`${address}?${params}`);
  } catch (error) {
    const { message } = error as Error;
    const hint = /URL|URI/.test(message)
      ? "percent-encode any special characters in the password"
      : message;
    throw new Failure("invalid", `The PostgreSQL URL cannot be read: ${hint}.`);
  }
  const config: pg.PoolConfig = {
    application_name: "rowseek",
    ...parsed,
    keepAlive: true,
    // Slow work comes on top of the limit, so that it can never take the connections that pages need.
    max: (Number(params.get("connection_limit")) || DEFAULT_CONNECTIONS) + SLOW_STATEMENTS,
    connectionTimeoutMillis:
      (Number(params.get("connect_timeout")) || DEFAULT_CONNECT_SECONDS) * 1000,
  };
  const candidates = mode === "prefer" && !strict ? [config, { ...config, ssl: false }] : [config];
  return { candidates, schema: params.get("schema") };
}
