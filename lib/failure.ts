/** Why a request cannot be answered. `lib/http` gives each kind its status. */
export type FailureKind =
  | "invalid" // the caller's input is at fault
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "not-allowed"
  | "gone" // a shortened cursor's row has changed
  | "too-long"
  | "unreadable" // the database refuses to read this table
  | "bad-value" // the database refused a value; whose it was is not known yet
  | "stale" // the table changed since it was described
  | "unavailable"
  | "timeout"
  | "aborted";

/** One piece of the caller's input, under the name the caller gave it. */
export interface Input {
  parameter: string;
  value: string;
}

export interface FailureDetails extends Partial<Input> {
  advice?: string;
  /** The largest page size, when a larger one was refused. */
  maxSize?: number;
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

/** Stands in for `instanceof`: the server and the Next.js bundles each hold a copy of the class. */
export function isFailure(error: unknown, ...kinds: FailureKind[]): error is Failure {
  if (!(error instanceof Error && BRAND in error)) return false;
  return kinds.length === 0 || kinds.includes((error as Failure).kind);
}

export function invalid({ parameter, value }: Input, reason: string): Failure {
  return new Failure("invalid", `${parameter}: ${reason}`, { parameter, value });
}

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission to read it was denied",
};

/** Why the system would not open a file, in words. */
export function whyNotOpened(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function aborted(): Failure {
  return new Failure("aborted", "The caller went away.");
}
