/** Reads a `mysql://` URL. An option works or is refused by name, and is never ignored. */
import { readFileSync } from "node:fs";
import type { SecureContextOptions } from "node:tls";
import { Failure, whyNotOpened } from "@/lib/shared/failure";

const SSL_MODES = ["DISABLED", "PREFERRED", "REQUIRED", "VERIFY_CA", "VERIFY_IDENTITY"] as const;
export type SslMode = (typeof SSL_MODES)[number];

export interface Target {
  host: string;
  port: number;
  socketPath: string | undefined;
  user: string;
  password: string | undefined;
  database: string | undefined;
  sslMode: SslMode;
  /** The authorities to trust, and the client's own certificate. */
  certificates: SecureContextOptions;
  allowPublicKeyRetrieval: boolean;
  connections: number | undefined;
  connectMs: number;
  waitMs: number;
}

/** The `mysql` client's options, Prisma's, and the MariaDB driver's. Case, hyphens and underscores do not count. */
const KNOWN =
  "ssl-mode ssl-ca ssl-cert ssl-key ssl sslaccept sslidentity sslpassword socket socketPath allowPublicKeyRetrieval connection_limit connect_timeout pool_timeout charset";

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

function refuse(reason: string): never {
  throw new Failure("invalid", `The database URL ${reason}.`);
}

function parse(source: string): URL & { decoded: string[] } {
  try {
    const url = new URL(source);
    // A `#` in a password would otherwise cut the URL short.
    if (source.includes("#")) throw new Error("It has a fragment.");
    const decoded = [url.username, url.password, url.pathname.slice(1)].map(decodeURIComponent);
    return Object.assign(url, { decoded });
  } catch {
    return refuse("is not valid. Percent-encode any of / ? # % in its password");
  }
}

export function readTarget(source: string): Target {
  const url = parse(source);
  const [user, password, database] = url.decoded;
  const unknown = [...url.searchParams.keys()].find(
    (name) => !KNOWN.split(" ").map(plain).includes(plain(name)),
  );
  if (unknown !== undefined) refuse(`has the option ${unknown}, which Rowseek does not support`);
  const named = (wanted: string): [name: string, value: string] | undefined =>
    [...url.searchParams].findLast(([name]) => plain(name) === plain(wanted));
  const choice = <T extends string>(wanted: string, choices: readonly T[]): T | undefined => {
    const [name, value] = named(wanted) ?? [];
    if (value === undefined) return undefined;
    return (
      choices.find((one) => plain(one) === plain(value)) ??
      refuse(`needs ${choices.join(" or ")} for ${name}`)
    );
  };
  const number = (wanted: string): number | undefined => {
    const [name, value] = named(wanted) ?? [];
    if (value === undefined) return undefined;
    return /^[1-9]\d{0,5}$/.test(value)
      ? Number(value)
      : refuse(`needs a whole number above zero for ${name}`);
  };
  // The driver's own spelling, `connectTimeout`, counts milliseconds.
  const milliseconds = (wanted: string): number | undefined => {
    const amount = number(wanted);
    return amount && (/Timeout$/.test(named(wanted)![0]) ? amount : amount * 1000);
  };
  const file = (wanted: string): Buffer | undefined => {
    const [name, path] = named(wanted) ?? [];
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      return refuse(`names ${path} as its ${name}, but ${whyNotOpened(error)}`);
    }
  };

  choice("charset", ["utf8mb4", "utf8"]);
  // To Prisma `sslcert` is the authority's certificate. To the `mysql` client it is one's own, and goes with a key.
  const key = file("ssl-key");
  const certificates = {
    ca: file("ssl-ca") ?? (key ? undefined : file("ssl-cert")),
    cert: key && (file("ssl-cert") ?? refuse("has ssl-key but no ssl-cert")),
    key,
    pfx: file("sslidentity"),
    passphrase: named("sslpassword")?.[1],
  };
  if (!key && named("ssl-ca") && named("ssl-cert")) refuse("has ssl-cert but no ssl-key");
  const asked = new Set<SslMode | undefined>([
    choice("ssl-mode", SSL_MODES),
    ({ strict: "VERIFY_IDENTITY", accept_invalid_certs: "REQUIRED" } as const)[
      choice("sslaccept", ["strict", "accept_invalid_certs"])!
    ],
  ]);
  asked.delete(undefined);
  const ssl = choice("ssl", ["true", "false"]);
  const byDefault =
    ssl === "false"
      ? "DISABLED"
      : ssl || certificates.ca
        ? "VERIFY_IDENTITY"
        : key || certificates.pfx
          ? "REQUIRED"
          : "PREFERRED";
  const [sslMode = byDefault] = asked;
  if (
    asked.size > 1 ||
    (ssl && (ssl === "false") !== (sslMode === "DISABLED")) ||
    (ssl && sslMode === "PREFERRED")
  )
    refuse("has ssl-mode, sslaccept or ssl that disagree");
  if (certificates.ca && !sslMode.startsWith("VERIFY"))
    refuse(
      "names an authority's certificate, but does not verify. Give ssl-mode=VERIFY_CA or VERIFY_IDENTITY",
    );

  const connectMs = milliseconds("connect_timeout") ?? 5000;
  return {
    host: url.hostname.replace(/^\[|\]$/g, "") || "localhost",
    port: Number(url.port || 3306),
    socketPath: (named("socket") ?? named("socketPath"))?.[1].replace(/^\((.*)\)$/, "$1"),
    user: user || "root",
    password: password || process.env.MYSQL_PWD,
    database: database || undefined,
    sslMode,
    certificates,
    allowPublicKeyRetrieval: choice("allowPublicKeyRetrieval", ["true", "false"]) === "true",
    connections: number("connection_limit"),
    connectMs,
    waitMs: milliseconds("pool_timeout") ?? connectMs,
  };
}

export function label(source: string): string {
  const { database, socketPath, host, port } = readTarget(source);
  const product = /^mariadb/i.test(source) ? "MariaDB" : "MySQL";
  return `${product} ${database ? `database ${database}` : "server"} on ${socketPath ? "a socket" : `${host}:${port}`}`;
}
