/** The files that libpq reads: the service file and the password file, and where they are kept. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { Failure, whyNotOpened } from "@/lib/shared/failure";
import { unusable, type Options } from "./url";

/** Where the usual packages of libpq keep the service file of the whole system. */
const SYSTEM_FOLDERS = [
  "/etc/postgresql-common",
  "/etc/sysconfig/pgsql",
  "/usr/local/pgsql/etc",
  "/etc",
];

/** Returns the path of one of libpq's per-user files, from its name on Unix. Windows keeps them all in one folder. */
export function userFile(name: string): string {
  if (process.platform !== "win32") return path.join(homedir(), name);
  const bare = path.basename(name).replace(/^\./, "").replace("pgpass", "pgpass.conf");
  return path.join(process.env.APPDATA ?? homedir(), "postgresql", bare);
}

/** The content of the file that an option names. */
export function readNamed(option: string, file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw unusable(`${option} names ${file}, but ${whyNotOpened(error)}`);
  }
}

/** The options of a service, from the first file that has it. `named` is a file that must exist. */
export function readService(service: string, named: string | undefined): Options {
  const folders = process.env.PGSYSCONFDIR ? [process.env.PGSYSCONFDIR] : SYSTEM_FOLDERS;
  const files = [
    named || userFile(".pg_service.conf"),
    ...folders.map((folder) => path.join(folder, "pg_service.conf")),
  ];
  for (const file of files.filter((one) => one === named || existsSync(one))) {
    const lines = readNamed("PGSERVICEFILE", file)
      .toString()
      .split("\n")
      .map((line) => line.trim());
    const heading = lines.findIndex((line) => line.startsWith(`[${service}]`));
    if (heading >= 0) return parseService(file, lines, heading + 1);
  }
  throw unusable(`no service file defines the service "${service}"`);
}

function parseService(file: string, lines: string[], from: number): Options {
  const options: Options = {};
  for (let i = from; i < lines.length && !lines[i]!.startsWith("["); i++) {
    if (/^(#|$)/.test(lines[i]!)) continue;
    const [, name, value] = /^(\w+)=(.*)$/.exec(lines[i]!) ?? [];
    if (name === undefined || name === "service")
      throw unusable(
        `line ${i + 1} of ${file} is not option=value, or looks the service up elsewhere`,
      );
    options[name] ??= value;
  }
  return options;
}

/** The password on the first line whose host, port, database and user match. Throws if there is none. */
export function readPassword(named: string | undefined, login: string[]): string {
  const file = named || userFile(".pgpass");
  const missing = (why: string): Failure =>
    new Failure("refused", `the server asks for a password, and ${why}`);
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch (error) {
    throw missing(named ? `passfile cannot be opened: ${whyNotOpened(error)}` : "none was given");
  }
  if (process.platform !== "win32" && statSync(file).mode & 0o077)
    throw missing("the password file is passed over while others can read it: chmod 600 it");
  for (const line of text.split(/\r?\n/).filter((one) => !one.startsWith("#"))) {
    const fields = [...line.matchAll(/(?:^|:)((?:\\.|[^:])*)/g)].map(([, field]) => field!);
    const plain = fields.map((field) => field.replace(/\\(.)/g, "$1"));
    if (fields.length > 4 && login.every((part, i) => fields[i] === "*" || plain[i] === part))
      return plain[4]!;
  }
  throw missing("the password file has no line for this host, port, database and user");
}
