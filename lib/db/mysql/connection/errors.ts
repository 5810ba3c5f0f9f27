/** Turns what the server, its driver or Prisma throws into a failure that names the cause. */
import { unwrapPrismaError } from "@/lib/db/execution/driver-error";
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

export interface ServerError {
  /** The server's number for the error. The driver's own are above 45000, and a socket's is undefined. */
  errno: number | undefined;
  message: string;
}

/** Too many connections, a shutdown, a killed or lost connection, and a connection that timed out. */
const PASSING = [1040, 1053, 1077, 1152, 1158, 1159, 1160, 1161, 1203, 1226, 1927, 3169, 4031];
/** A login that is turned away, and a database that is gone. */
const TURNED_AWAY = [1044, 1045, 1049, 1129, 1130, 1251, 1698, 1820, 1862, 3118, 3159, 4151];
const TIMED_OUT = [1969, 3024];
/** A value that does not fit its collation or its type. */
const BAD_VALUE = [1267, 1270, 1271, 1292, 1300, 1525, 3141, 3854];
export const OUT_OF_SORT_MEMORY = 1038;

export function serverError(error: unknown): ServerError {
  const { errno, text, message } = error as Error & { errno?: number; text?: string | null };
  if (errno !== undefined)
    return { errno: errno > 0 ? errno : undefined, message: text ?? message };
  const unwrapped = unwrapPrismaError(error as Error);
  return {
    errno: Number(unwrapped.code) > 0 ? Number(unwrapped.code) : undefined,
    message: unwrapped.message,
  };
}

const isServers = (errno: number | undefined): errno is number =>
  errno !== undefined && errno < 45_000;

/** Says why a connection could not be made, or was lost. */
export function causeOf(error: unknown): Cause {
  const { errno, message } = serverError(error);
  if (isServers(errno)) return { reason: message, lasting: !PASSING.includes(errno) };
  const { code = "", cause } = error as NodeJS.ErrnoException & { cause?: NodeJS.ErrnoException };
  const network = NETWORK[code] ?? NETWORK[cause?.code ?? ""];
  if (network) return { reason: network, lasting: false };
  if (/RSA public key/.test(message))
    return {
      reason: "its way of logging in needs TLS, or allowPublicKeyRetrieval=true",
      lasting: true,
    };
  if (/certificate|\b(SSL|TLS)\b|altnames|plugin/i.test(message))
    return { reason: message, lasting: true };
  return {
    reason: /timeout/i.test(message) ? NETWORK.ETIMEDOUT! : NETWORK.ECONNRESET!,
    lasting: false,
  };
}

export function toFailure(error: unknown, timeoutMs: number): Failure {
  if (isFailure(error)) return error;
  const { errno, message } = serverError(error);
  if (isTransactionWaitOver(message)) return busy();
  if (!isServers(errno) || PASSING.includes(errno) || TURNED_AWAY.includes(errno))
    return connectionFailure(causeOf(error));
  if (TIMED_OUT.includes(errno)) return timedOut(timeoutMs);
  if (errno === 1205) return locked();
  if (errno === 1317 || errno === 1028) return cancelledInDatabase();
  if (errno === 1213 || errno === 1412) return gaveUp(message);
  const failure = unreadable(message);
  return BAD_VALUE.includes(errno)
    ? new Failure("bad-value", failure.message, failure.details)
    : failure;
}

/** Adds the place of a mistake to its failure. The server gives only a line, and the text that follows on it. */
export function withPosition(failure: Failure, select: string): Failure {
  const reason = failure.details.reason ?? "";
  const [, rest, line] = /near '(.*)' at line (\d+)$/s.exec(reason) ?? [];
  if (rest === undefined) return failure;
  const lineStart = select
    .split("\n", Number(line) - 1)
    .reduce((at, text) => at + text.length + 1, 0);
  // A long rest is cut short, and a short one ends with the statement.
  const start = rest.replace(/\.\.\.$/, "").trimEnd();
  const at = select.trimEnd().endsWith(start)
    ? select.trimEnd().length - start.length
    : select.indexOf(start, lineStart);
  const near = /^\S*/.exec(rest)![0];
  return unreadable(
    `syntax error at or near "${near}"`,
    at < 0 ? undefined : [...select.slice(0, at)].length + 1,
  );
}
