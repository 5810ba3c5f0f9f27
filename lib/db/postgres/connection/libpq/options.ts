/** Resolves each connection option as libpq does: from the URL, else the service file, else an environment variable. */
import { userInfo } from "node:os";
import { readService } from "./files";
import { parseUrl, unusable, type Options } from "./url";

/** libpq's options that have a variable. */
const VARIABLES: Record<string, string> = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  service: "PGSERVICE",
  servicefile: "PGSERVICEFILE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  connect_timeout: "PGCONNECT_TIMEOUT",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  load_balance_hosts: "PGLOADBALANCEHOSTS",
  channel_binding: "PGCHANNELBINDING",
  require_auth: "PGREQUIREAUTH",
  requirepeer: "PGREQUIREPEER",
  gssencmode: "PGGSSENCMODE",
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslcertmode: "PGSSLCERTMODE",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  sslsni: "PGSSLSNI",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
  min_protocol_version: "PGMINPROTOCOLVERSION",
};

const OTHERS = [
  // libpq's
  "fallback_application_name keepalives keepalives_idle sslpassword replication",
  // Prisma's
  "schema connection_limit pool_timeout sslaccept sslidentity",
  "max_idle_connection_lifetime max_connection_lifetime",
  // These change nothing here. Rowseek always reads UTF-8, sets its own time limits, prepares no
  // statement, and never logs in by Kerberos.
  "client_encoding keepalives_interval keepalives_count tcp_user_timeout max_protocol_version",
  "sslcompression krbsrvname gsslib gssdelegation",
  "pgbouncer statement_cache_size socket_timeout",
  "uselibpqcompat statement_timeout query_timeout lock_timeout idle_in_transaction_session_timeout",
].flatMap((names) => names.split(" "));

/**
 * An unknown option whose name matches may decide who is trusted or what is opened, so it is refused and not ignored.
 */
const SECURITY_RELATED =
  /ssl|tls|cert|crypt|secur|auth|scram|gss|krb|binding|requir|target|pass|user|role|host|port|db|database|schema|search_path|service/i;

const TLS_VERSIONS = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

/** The values that Rowseek can obey. libpq has more for some, which are refused. */
const CHOICES: Record<string, string[]> = {
  sslmode: ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"],
  sslaccept: ["strict", "accept_invalid_certs"],
  sslnegotiation: ["postgres", "direct"],
  sslcertmode: ["allow", "disable"],
  sslsni: ["1"],
  ssl_min_protocol_version: TLS_VERSIONS,
  ssl_max_protocol_version: TLS_VERSIONS,
  channel_binding: ["disable", "prefer", "require"],
  gssencmode: ["disable", "prefer"],
  target_session_attrs: ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"],
  load_balance_hosts: ["disable", "random"],
  min_protocol_version: ["3.0"],
  replication: ["false", "off", "no", "0"],
  requirepeer: [],
};

const NUMBERS = [
  "connect_timeout",
  "keepalives",
  "keepalives_idle",
  "connection_limit",
  "pool_timeout",
  "max_idle_connection_lifetime",
  "max_connection_lifetime",
];

export interface ResolvedOptions {
  options: Options & { user: string; dbname: string };
  /** The unknown options that seem harmless. They are ignored, with a warning. */
  ignored: string[];
}

export function resolveOptions(url: string): ResolvedOptions {
  const variables: Options = withSslmode({
    ...Object.fromEntries(
      Object.entries(VARIABLES).map(([name, variable]) => [name, process.env[variable]]),
    ),
    requiressl: process.env.PGREQUIRESSL,
  });
  const own = withSslmode(parseUrl(url));
  const { service, servicefile } = { ...variables, ...own };
  const given = { ...(service && withSslmode(readService(service, servicefile))), ...own };
  const ignored = Object.keys(given).filter(
    (name) => !Object.hasOwn(VARIABLES, name) && !OTHERS.includes(name),
  );
  const risky = ignored.find((name) => SECURITY_RELATED.test(name));
  if (risky) throw unusable(`Rowseek does not support the option ${risky}`);

  const options = { ...variables, ...given };
  checkValues(options, (name) => (name in given ? name : `${name} (from ${VARIABLES[name]})`));
  const user = options.user || systemUser();
  return { options: { ...options, user, dbname: options.dbname || user }, ignored };
}

/** Converts `ssl` and `requiressl`, the older ways to ask for TLS, to `sslmode`. */
function withSslmode({ ssl, requiressl, ...options }: Options): Options {
  if (ssl && !/^(true|1|false|0|no-verify)$/.test(ssl)) throw unusable("ssl must be true or false");
  const required = requiressl?.startsWith("1") || /^(true|1|no-verify)$/.test(ssl ?? "");
  return required && !options.sslmode ? { ...options, sslmode: "require" } : options;
}

function checkValues(options: Options, named: (option: string) => string): void {
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = options[name];
    if (!value || choices.includes(value)) continue;
    const can = choices.length > 0 ? `. It supports ${choices.join(", ")}` : "";
    throw unusable(`Rowseek does not support "${value}" for ${named(name)}${can}`);
  }
  const malformed = NUMBERS.find((name) => !/^\s*(-?\d+)?\s*$/.test(options[name] ?? ""));
  if (malformed) throw unusable(`${named(malformed)} must be a whole number`);
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    if (process.env.USER) return process.env.USER;
    throw unusable("it names no user, and neither does PGUSER or the system");
  }
}
