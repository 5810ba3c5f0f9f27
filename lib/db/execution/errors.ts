/** The errors that any database's statement can end with, in the same words for all of them. */
import type { Column } from "@/lib/schema/table";
import { Failure, invalid, type Input } from "@/lib/shared/failure";

export function timedOut(timeoutMs: number): Failure {
  return new Failure(
    "timeout",
    `The query ran out of its ${timeoutMs / 1000} seconds and was stopped.`,
  );
}

export function stale(): Failure {
  return new Failure("stale", "The table's definition is changing. Try again.");
}

export function busy(): Failure {
  return new Failure("unavailable", "Every database connection is busy. Try again.");
}

export function locked(): Failure {
  return new Failure("unavailable", "The table is locked. Try again.");
}

export function cancelledInDatabase(): Failure {
  return new Failure("unavailable", "Somebody cancelled the query in the database. Try again.");
}

export function gaveUp(reason: string): Failure {
  return new Failure("unavailable", `The database gave up on the query: ${reason}. Try again.`);
}

/** Makes the 400 for a caller's text that is no value of the column's type. */
export function invalidValue(input: Input, { name, type }: Column): Failure {
  return invalid(input, `this is not a valid value for "${name}" (${type}).`);
}

export function unreadable(reason: string, position?: number): Failure {
  return new Failure("unreadable", `The database cannot read this table: ${reason}`, {
    reason,
    position,
  });
}

export function rowTooLarge(): Failure {
  return new Failure(
    "refused",
    "A row is longer than the database lets a value be (max_allowed_packet). Ask for fewer fields, or give truncate.",
  );
}

/** Why there is no connection. `reason` is a clause that fits into a message. */
export interface Cause {
  reason: string;
  /** Whether it stays so until somebody changes a password, a grant or a certificate. */
  lasting: boolean;
}

/**
 * The words for network errors, by Node's codes and Prisma's names. Their own messages are not shown, as they may hold
 * addresses.
 */
export const NETWORK: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ENOENT: "no server is listening on that socket",
  ENOTFOUND: "the host's name is not known",
  EAI_AGAIN: "the host's name could not be looked up",
  EHOSTUNREACH: "the host cannot be reached",
  ENETUNREACH: "the host cannot be reached",
  DatabaseNotReachable: "the host cannot be reached",
  ETIMEDOUT: "the connection timed out",
  SocketTimeout: "the connection timed out",
  ECONNRESET: "the connection was lost",
  EPIPE: "the connection was lost",
  ConnectionClosed: "the connection was lost",
};

export function connectionFailure({ reason, lasting }: Cause): Failure {
  return lasting
    ? new Failure("refused", `The database does not let Rowseek in: ${reason}.`)
    : new Failure("unavailable", `The database is not answering: ${reason}. Try again.`);
}
