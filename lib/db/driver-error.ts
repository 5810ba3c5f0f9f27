export interface DriverError {
  /** The database's own code (a SQLSTATE, or SQLITE_…), if the database answered at all. */
  code: string | undefined;
  message: string;
}

interface AdapterError {
  cause?: { originalCode?: string; originalMessage?: string; kind?: string; reason?: string };
}

type Thrown = Error &
  AdapterError & { code?: string; severity?: string; meta?: { driverAdapterError?: AdapterError } };

/** Unwraps the database's error from Prisma's, whose own message quotes source code. */
export function driverError(error: unknown): DriverError {
  const thrown = error as Thrown;
  if (thrown.severity || thrown.name === "SqliteError")
    return { code: thrown.code, message: thrown.message };
  const cause = thrown.meta?.driverAdapterError?.cause ?? thrown.cause;
  return {
    code: cause?.originalCode,
    message:
      cause?.originalMessage ??
      cause?.reason ??
      cause?.kind ??
      thrown.message.trim().split("\n").at(-1)!,
  };
}
