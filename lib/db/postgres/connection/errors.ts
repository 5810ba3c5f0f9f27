/** Turns what PostgreSQL, its driver or Prisma throws into a failure that names the cause. */
import { unwrapPrismaError, type DriverError } from "@/lib/db/execution/driver-error";
import {
  busy,
  cancelledInDatabase,
  connectionFailure,
  gaveUp,
  locked,
  NETWORK,
  timedOut,
  unreadable,
  type Cause,
} from "@/lib/db/execution/errors";
import { isTransactionWaitOver } from "@/lib/db/prisma/internals";
import { Failure, isFailure } from "@/lib/shared/failure";

/** The SQLSTATEs of faults that may pass: connections, conflicts, shortages, shutdowns and I/O. */
const PASSING = /^(08|25P0[34]|40|53[0-3]|55006|57P0[1235]|580|72)/;

/** The SQLSTATEs of a login that is turned away, and of a database that is gone. */
const TURNED_AWAY = /^(28|3D|57P04)/;

/** PgBouncer gives all its errors one SQLSTATE, so only the words tell these from a full queue. */
const POOLER_REFUSAL = /authentication failed|no such (database|user)|SSL required|unsupported/i;

const TLS_OR_LOGIN = /certificate|\b(SSL|TLS)\b|SASL|password/i;

/** Finds the database's own error in what the driver, or Prisma above it, has thrown. */
export function driverError(error: unknown): DriverError {
  const thrown = error as Error & { code?: string; severity?: string; position?: string };
  return thrown.severity
    ? { code: thrown.code, message: thrown.message, position: Number(thrown.position) || undefined }
    : unwrapPrismaError(thrown);
}

/** Says why a connection could not be made, or was lost. */
export function causeOf(error: unknown): Cause {
  if (isFailure(error)) return { reason: error.message, lasting: error.kind !== "unavailable" };
  const { code, message } = driverError(error);
  if (code !== undefined)
    return {
      reason: message,
      lasting: !PASSING.test(code) || (code === "08P01" && POOLER_REFUSAL.test(message)),
    };
  const network = NETWORK[(error as NodeJS.ErrnoException).code ?? ""] ?? NETWORK[message];
  if (network) return { reason: network, lasting: false };
  if (/timeout/.test(message)) return { reason: NETWORK.ETIMEDOUT!, lasting: false };
  return TLS_OR_LOGIN.test(message)
    ? { reason: message, lasting: true }
    : { reason: NETWORK.ECONNRESET!, lasting: false };
}

/** Whether a wait for one of the pool's connections ran out. */
export function isPoolExhausted(error: unknown): boolean {
  const { code, message } = driverError(error);
  return !code && (isTransactionWaitOver(message) || /timeout exceeded when trying/.test(message));
}

export function toFailure(error: unknown, timeoutMs: number): Failure {
  if (isFailure(error)) return error;
  if (isPoolExhausted(error)) return busy();
  const { code, message, position } = driverError(error);
  if (code === "55P03") return locked();
  if (code === "57014")
    return /user request/.test(message) ? cancelledInDatabase() : timedOut(timeoutMs);
  if (code === "53400")
    return new Failure(
      "refused",
      `The database stopped the query at a limit of its own: ${message}. A narrower filter, or an order that an index serves, needs less.`,
    );
  if (/^08/.test(code ?? "") && /could not connect to server/.test(message))
    return new Failure(
      "unavailable",
      "A server that holds part of this table is not answering. Try again.",
    );
  if (code === undefined || TURNED_AWAY.test(code) || /^(08|57P)/.test(code))
    return connectionFailure(causeOf(error));
  if (PASSING.test(code)) return gaveUp(message);
  // Some types report a malformed value as a syntax error or as an unknown object.
  const kind = /^(22|23|42(601|602|704|883|P01)|3F|0A|54|XX)/.test(code)
    ? "bad-value"
    : "unreadable";
  const failure = unreadable(message, position);
  return new Failure(kind, failure.message, failure.details);
}
