/** Turns what SQLite, or the system beneath it, reports into a failure that names the cause. */
import { unwrapPrismaError, type DriverError } from "@/lib/db/execution/driver-error";
import { unreadable } from "@/lib/db/execution/errors";
import { Failure } from "@/lib/shared/failure";

export const CHANGED: DriverError = { code: "CHANGED", message: "" };

/** The code of a query process's report that Prisma did not start. */
export const PRISMA_FAILED = "PRISMA_FAILED";

/** The causes that trying again cannot help, in plain words. SQLite's own messages for several of them mislead. */
const LASTING: [code: RegExp, reason: string][] = [
  [/^(ENOENT|ENOTDIR)$/, "it is not there any more"],
  [/^(EACCES|EPERM)$/, "permission to read it was denied"],
  [/^(SQLITE_NOTADB|EISDIR)$/, "it is not a database, or is encrypted"],
  [
    /^SQLITE_READONLY_ROLLBACK$/,
    "a write to it was cut off, and only a program that may write can undo that. Open it once as its owner",
  ],
  [
    /^SQLITE_(CANTOPEN|READONLY_)/,
    "its -wal or -shm file is missing or unreadable, or there is no folder for temporary files. Open it once as its owner",
  ],
];

/** Finds the database's own error in what the driver, or Prisma above it, has thrown. */
export function driverError(error: unknown): DriverError {
  const thrown = error as Error & { code?: string };
  return thrown.name === "SqliteError"
    ? { code: thrown.code, message: thrown.message }
    : unwrapPrismaError(thrown);
}

export function isLocked({ code = "" }: DriverError): boolean {
  return /^SQLITE_(BUSY|LOCKED)/.test(code);
}

/** Whether this error can occur for a moment while the file is replaced, or while a writer opens or closes it. */
export function mayBeTransient({ code = "" }: DriverError): boolean {
  return /^(ENOENT|SQLITE_(NOTADB|CORRUPT|CANTOPEN|READONLY_|PROTOCOL))/.test(code);
}

export function toFailure(error: DriverError): Failure {
  const { code = "", message } = error;
  if (isLocked(error))
    return new Failure("unavailable", "The database file is locked by another program. Try again.");
  if (code === CHANGED.code)
    return new Failure("stale", "Another program wrote to the file as it was read. Try again.");
  if (code === PRISMA_FAILED) return new Failure("refused", message);
  const [, reason] = LASTING.find(([pattern]) => pattern.test(code)) ?? [];
  if (reason) return new Failure("refused", `The database file cannot be read: ${reason}.`);
  if (/^($|E[A-Z]+$|SQLITE_(IOERR|NOMEM|FULL|PROTOCOL))/.test(code))
    return new Failure("unavailable", `The database file cannot be read: ${message}. Try again.`);
  return unreadable(message);
}
