/** The servers that a connection's `host`, `hostaddr` and `port` name. */
import { existsSync } from "node:fs";
import { isIP } from "node:net";
import { unusable, type Options } from "./url";

export interface Host {
  /** What to connect to: a name, an IP address, or the folder of a Unix socket. */
  address: string;
  /** What its certificate and the password file call it. */
  name: string;
  port: number;
}

const DEFAULT_PORT = "5432";

/** libpq has one of these compiled in, by the package that it came from. */
const SOCKET_FOLDERS = ["/var/run/postgresql", "/run/postgresql", "/tmp"];

export function isSocket({ address }: Host): boolean {
  return address.startsWith("/");
}

/** The names that a line of the password file may have for it. The usual socket counts as localhost. */
export function passwordFileName({ name }: Host): string {
  return SOCKET_FOLDERS.includes(name) ? "localhost" : name;
}

export function hostsOf(options: Options): Host[] {
  const [names, addresses, ports] = [options.host, options.hostaddr, options.port].map((list) =>
    list ? list.split(",").map((item) => item.trim()) : [],
  ) as [string[], string[], string[]];
  const count = Math.max(names.length, addresses.length, 1);
  if (names.length > 0 && addresses.length > 0 && names.length !== addresses.length)
    throw unusable("host and hostaddr must list as many servers as each other");
  if (ports.length > 1 && ports.length !== count)
    throw unusable("port must list one port, or one for each host");

  return Array.from({ length: count }, (_, i) => {
    const port = ports[ports.length > 1 ? i : 0] || DEFAULT_PORT;
    if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65_535)
      throw unusable("port must be a number from 1 to 65535");
    if (addresses[i] && !isIP(addresses[i])) throw unusable("hostaddr must be an IP address");
    if (names[i]?.startsWith("@")) throw unusable("host cannot be an abstract socket");
    const address = addresses[i] || names[i] || localServer(port);
    return { address, name: names[i] || address, port: Number(port) };
  });
}

function localServer(port: string): string {
  return SOCKET_FOLDERS.find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`)) ?? "localhost";
}
