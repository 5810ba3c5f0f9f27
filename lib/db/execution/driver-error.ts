import { adapterCauseOf } from "../prisma/internals";

export interface DriverError {
  /** The database's own code (such as a SQLSTATE), if the database answered at all. */
  code: string | undefined;
  message: string;
  position?: number;
}

/** Unwraps the database's error from Prisma's, whose own message quotes source code. */
export function unwrapPrismaError(thrown: Error): DriverError {
  const cause = adapterCauseOf(thrown);
  return {
    code: cause?.originalCode,
    message:
      cause?.originalMessage ??
      cause?.reason ??
      cause?.kind ??
      thrown.message.trim().split("\n").at(-1)!,
  };
}
