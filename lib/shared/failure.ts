/** Why a request cannot be answered. `lib/http/response/problems.ts` gives each kind its HTTP status. */
export type FailureKind =
  | "invalid" // the caller's input is at fault
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "not-allowed"
  | "not-acceptable"
  | "gone" // a shortened cursor's row has changed
  | "too-long"
  | "unreadable" // the database refuses to read this table
  | "refused" // the database or search engine turns the work away, and will until its setup changes
  | "bad-value" // the database refused a value; whose it was is not known yet
  | "stale" // the table changed since it was described
  | "unavailable" // it may pass, so trying again can help
  | "timeout"
  | "aborted";

/** One parameter of a request, under the name that the caller used, so that an error can point at it. */
export interface Input {
  parameter: string;
  value: string;
}

export interface FailureDetails extends Partial<Input> {
  advice?: string;
  /** The database's own message, and where in the SQL it found the fault, counted in characters from 1. */
  reason?: string;
  position?: number;
  /** The largest page size, when a larger one was refused. */
  maxSize?: number;
  /** Set on a 503 that trying again cannot help, so that it gets no Retry-After. */
  lasting?: boolean;
  /** What to log in place of the message, when the caller may not be told the cause. Null logs nothing. */
  logged?: string | null;
}

const BRAND = Symbol.for("rowseek.failure");

/** An expected error. Its message is fit to show: no SQL, stack or password. */
export class Failure extends Error {
  readonly [BRAND] = true;

  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly details: FailureDetails = {},
  ) {
    super(message);
  }
}

/**
 * Whether an error is a `Failure`, and of one of these kinds if any are given. `instanceof` would not do, because the
 * command's bundle and the Next.js bundles each hold a copy of the class.
 */
export function isFailure(error: unknown, ...kinds: FailureKind[]): error is Failure {
  if (!(error instanceof Error && BRAND in error)) return false;
  return kinds.length === 0 || kinds.includes((error as Failure).kind);
}

/** Makes the 400 for a bad parameter. `reason` follows the parameter's name in the message. */
export function invalid({ parameter, value }: Input, reason: string): Failure {
  return new Failure("invalid", `${parameter}: ${reason}`, { parameter, value });
}

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission to read it was denied",
};

/** Puts into words why the system would not open a file. */
export function whyNotOpened(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function aborted(): Failure {
  return new Failure("aborted", "The caller went away.");
}
