import { closeSync, constants, openSync, readSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Failure, whyNotOpened } from "@/lib/shared/failure";

const MAGIC = "SQLite format 3\0";

const WAL_BYTE = 18;

/** The absolute path in a plain path, a `file:///` URL, or Prisma's `file:./dev.db`. */
export function pathOf(source: string): string {
  if (!/^file:/i.test(source)) return path.resolve(source);
  const address = source.replace(/\?.*/s, "");
  try {
    return /^file:\//i.test(address)
      ? fileURLToPath(address)
      : path.resolve(address.slice("file:".length));
  } catch {
    throw new Failure(
      "invalid",
      `Cannot open ${source}: write file:///an/absolute/path, or a plain path.`,
    );
  }
}

export function label(source: string): string {
  return path.basename(pathOf(source));
}

/** The path of a source, once it is known to be a SQLite file. An empty file is an empty database. */
export function resolveSource(source: string): string {
  const file = pathOf(source);
  let header: string;
  try {
    header = headerOf(file);
  } catch (error) {
    throw new Failure("invalid", `Cannot open ${file}: ${whyNotOpened(error)}.`);
  }
  if (header !== "" && header !== MAGIC) {
    const hint = "If it is CSV or JSON, use rowseek import";
    throw new Failure("invalid", `Cannot open ${file}: it is not a SQLite database. ${hint}.`);
  }
  return file;
}

/**
 * Reads the journal mode from the file's header. Call it only with no connection open: closing any handle on a file
 * drops the process's locks on it.
 */
export function isInWalMode(file: string): boolean {
  return headerOf(file, WAL_BYTE + 1).charCodeAt(WAL_BYTE) === 2;
}

export function isSqliteFile(file: string): boolean {
  try {
    return headerOf(file) === MAGIC;
  } catch {
    return false;
  }
}

function headerOf(file: string, length = MAGIC.length): string {
  const header = Buffer.alloc(length);
  // A pipe would otherwise block until it had a writer.
  const handle = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return header.toString("latin1", 0, readSync(handle, header));
  } finally {
    closeSync(handle);
  }
}
