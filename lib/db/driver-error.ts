export interface DriverError {
  /** The database's own code (a SQLSTATE, or SQLITE_…), if the database answered at all. */
  code: string | undefined;
  message: string;
}

interface AdapterError {
  cause?: { originalCode?: string; originalMessage?: string; kind?: string; reason?: string };
}

/** Unwraps the database's error from Prisma's, whose own message quotes source code. */
export function driverError(error: unknown): DriverError {
  const wrapper = error as Error & AdapterError & { meta?: { driverAdapterError?: AdapterError } };
  const cause = wrapper.meta?.driverAdapterError?.cause ?? wrapper.cause;
  return {
    code: cause?.originalCode,
    message:
      cause?.originalMessage ??
      cause?.reason ??
      cause?.kind ??
      wrapper.message.trim().split("\n").at(-1)!,
  };
}
