/** libpq's and Prisma's TLS options, as Node's. */
import { existsSync, readdirSync } from "node:fs";
import { isIP } from "node:net";
import path from "node:path";
import {
  checkServerIdentity,
  createSecureContext,
  type ConnectionOptions,
  type SecureContextOptions,
  type SecureVersion,
} from "node:tls";
import { readNamed, userFile } from "./files";
import { isSocket, type Host } from "./hosts";
import { unusable, type Options } from "./url";

/** Where systems keep the certificates that OpenSSL trusts. With none of them, Node's own list stands in. */
const SYSTEM_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

/** The ways to connect to a host, in the order to try them. `false` is without TLS. */
export function tlsAttempts(options: Options, host: Host): (ConnectionOptions | false)[] {
  const mode = modeOf(options);
  if (mode === "disable" || isSocket(host)) return [false];
  const { root, identity } = certificatesOf(options);
  if (mode === "verify-ca" && !root)
    throw unusable("sslmode=verify-ca needs the certificate to trust, in sslrootcert");
  const tls: ConnectionOptions = {
    secureContext: contextOf({
      ...identity,
      ca: root === "system" ? systemRoots() : root && readNamed("sslrootcert", root),
      crl: revocationLists(options),
      minVersion: (options.ssl_min_protocol_version || undefined) as SecureVersion | undefined,
      maxVersion: (options.ssl_max_protocol_version || undefined) as SecureVersion | undefined,
    }),
    // As in libpq, having a certificate to trust turns the check on, whatever the mode.
    rejectUnauthorized: mode === "verify-full" || !!root,
    servername: isIP(host.name) ? undefined : host.name,
    checkServerIdentity: (_, certificate) => {
      // libpq also takes an IP address from the common name, which Node does not.
      const named = !certificate.subjectaltname && certificate.subject.CN === host.name;
      return mode === "verify-full" && !named
        ? checkServerIdentity(host.name, certificate)
        : undefined;
    },
  };
  return mode === "prefer" ? [tls, false] : mode === "allow" ? [false, tls] : [tls];
}

function modeOf({ sslmode, sslaccept, sslrootcert, sslnegotiation }: Options): string {
  const system = sslrootcert === "system";
  const asked = sslmode || (system ? "verify-full" : "prefer");
  const mode = sslaccept === "strict" && asked !== "disable" ? "verify-full" : asked;
  // Anybody can get some certificate from a public authority, so only its name proves anything.
  if (system && mode !== "verify-full")
    throw unusable(`sslrootcert=system needs sslmode=verify-full, and not ${mode}`);
  if (sslnegotiation === "direct" && ["disable", "allow", "prefer"].includes(mode))
    throw unusable(`sslnegotiation=direct needs sslmode=require or stronger, and not ${mode}`);
  return mode;
}

/** The file of the certificates to trust, and the client's own certificate and key. */
function certificatesOf(options: Options): { root?: string; identity: SecureContextOptions } {
  const { sslcert, sslidentity, sslpassword: passphrase } = options;
  const key = options.sslkey || ifPresent("postgresql.key");
  // In Prisma's URLs, sslcert is the certificate to trust. It cannot be libpq's where it has no key.
  const prismaRoot = sslcert && (!key || sslidentity) ? sslcert : undefined;
  const root = options.sslrootcert || prismaRoot || ifPresent("root.crt");
  if (prismaRoot && prismaRoot !== root) throw unusable("sslcert needs its key, in sslkey");
  if (options.sslcertmode === "disable") return { root, identity: {} };
  if (sslidentity)
    return { root, identity: { pfx: readNamed("sslidentity", sslidentity), passphrase } };
  const cert = sslcert || ifPresent("postgresql.crt");
  if (!cert || !key) return { root, identity: {} };
  return {
    root,
    identity: { cert: readNamed("sslcert", cert), key: readNamed("sslkey", key), passphrase },
  };
}

function ifPresent(name: string): string | undefined {
  const file = userFile(`.postgresql/${name}`);
  return existsSync(file) ? file : undefined;
}

function systemRoots(): Buffer[] | undefined {
  const { SSL_CERT_FILE, SSL_CERT_DIR = "", NODE_EXTRA_CA_CERTS } = process.env;
  const bundle = SSL_CERT_FILE ?? SYSTEM_BUNDLES.find((file) => existsSync(file));
  if (!bundle && !SSL_CERT_DIR) return undefined;
  const hashed = SSL_CERT_DIR.split(path.delimiter)
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => filesIn(folder, /\.\d+$/));
  return [bundle, NODE_EXTRA_CA_CERTS, ...hashed].flatMap((file) =>
    file && existsSync(file) ? readNamed("sslrootcert", file) : [],
  );
}

/** Reads the certificate revocation lists one by one, since Node takes only the first in a text. */
function revocationLists({ sslcrl, sslcrldir }: Options): string[] {
  const listsIn = (option: string, files: string[]): string[] => {
    const text = files.map((file) => readNamed(option, file)).join("\n");
    const lists = text.match(/-----BEGIN X509 CRL-----[^]*?-----END X509 CRL-----/g);
    if (!lists) throw unusable(`${option} holds no revocation list in PEM`);
    return lists;
  };
  const file = sslcrl || (sslcrldir ? undefined : ifPresent("root.crl"));
  return [
    ...(file ? listsIn("sslcrl", [file]) : []),
    ...(sslcrldir ? listsIn("sslcrldir", filesIn(sslcrldir, /\.r\d+$/)) : []),
  ];
}

/** Lists a folder's files whose names `openssl rehash` made, since OpenSSL reads no others. */
function filesIn(folder: string, ending: RegExp): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => ending.test(name)).map((name) => path.join(folder, name));
}

function contextOf(options: SecureContextOptions): ConnectionOptions["secureContext"] {
  try {
    return createSecureContext(options);
  } catch (error) {
    const given = "sslcert, sslkey, sslidentity, sslpassword or sslcrl";
    throw unusable(`${given} is not what TLS needs (${(error as Error).message})`);
  }
}
