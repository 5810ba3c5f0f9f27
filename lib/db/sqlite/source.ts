import { closeSync, openSync, readSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Failure } from "../../failure";

const MAGIC = "SQLite format 3\0";
const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission to read it was denied",
};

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
  const header = Buffer.alloc(MAGIC.length);
  let length: number;
  try {
    const handle = openSync(file, "r");
    try {
      length = readSync(handle, header);
    } finally {
      closeSync(handle);
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Failure("invalid", `Cannot open ${file}: ${REASONS[code] ?? message}.`);
  }
  if (length > 0 && header.toString("latin1") !== MAGIC) {
    throw new Failure("invalid", `Cannot open ${file}: it is not a SQLite database.`);
  }
  return file;
}
