/** Turns errors into answers, in the shape that the client's wire style has for them. */
import { STATUS_CODES } from "node:http";
import { Failure, isFailure, type FailureKind } from "@/lib/shared/failure";
import { logError } from "@/lib/shared/log";
import { CURSOR_PROFILE, JSON_API, wantsJsonApi } from "../request/negotiation";
import type { JsonReply } from "./reply";

const STATUSES: Record<FailureKind, number> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "not-allowed": 405,
  "not-acceptable": 406,
  gone: 410,
  "too-long": 414,
  unreadable: 422,
  refused: 422,
  "bad-value": 422,
  stale: 503,
  unavailable: 503,
  aborted: 503,
  timeout: 504,
};

/** An RFC 9457 problem. */
export interface Problem {
  type: "about:blank";
  title: string;
  status: number;
  detail: string;
  parameter?: string;
  value?: string;
  /** Where in `value` the mistake is, counted in characters from 1. */
  position?: number;
  meta?: { advice?: string; page?: { maxSize: number } };
}

/**
 * The kinds of failure that are logged. They are not the caller's fault, so whoever runs the server has to hear of
 * them.
 */
const LOGGED: FailureKind[] = ["unreadable", "refused", "bad-value", "unavailable"];

/** What the log says of an error, or null if the answer says all that matters. */
export function causeToLog(error: unknown): string | null {
  if (isFailure(error)) {
    const { logged = error.message } = error.details;
    return LOGGED.includes(error.kind) ? logged : null;
  }
  if (!(error instanceof Error)) return String(error);
  return error.name === "OptionError" ? error.message : (error.stack ?? error.message);
}

/** Logs an error's cause, and gives what the caller may know of it. `path` is the request's. */
export function reportProblem(error: unknown, path?: string): Problem {
  const cause = causeToLog(error);
  if (cause !== null) logError(cause, path);
  return toProblem(error);
}

/** Turns an error into a problem. An unexpected error's own message is never shown. */
export function toProblem(error: unknown): Problem {
  // Its message may name a hidden column.
  if (error instanceof Error && error.name === "OptionError")
    return toProblem(
      new Failure("unreadable", "The config no longer fits this table. The server's log says how."),
    );
  const failure: Failure | null = isFailure(error) ? error : null;
  const status = failure ? STATUSES[failure.kind] : 500;
  const { advice, maxSize, parameter, value, position } = failure?.details ?? {};
  return {
    type: "about:blank",
    title: STATUS_CODES[status]!,
    status,
    detail:
      failure?.message ?? "Rowseek met an error of its own. The server's log has the details.",
    ...(parameter !== undefined && { parameter, value, position }),
    ...(advice && { meta: { advice } }),
    ...(maxSize && { meta: { page: { maxSize } } }),
  };
}

/** Logs an error, and answers with it in the wire style that the request's path and Accept header call for. */
export function problemReply(
  error: unknown,
  path: string,
  accept: string | null | undefined,
): JsonReply {
  const problem = reportProblem(error, path);
  const { status, detail } = problem;
  const [type, body] = path.startsWith("/compat/web-monitoring/")
    ? ["application/json", { errors: [{ status, title: detail }] }]
    : path.startsWith("/compat/crates-io/")
      ? ["application/json", { errors: [{ detail }] }]
      : wantsJsonApi(accept)
        ? [JSON_API, { errors: [jsonApiError(problem)] }]
        : ["application/problem+json", problem];
  const headers = {
    "content-type": type,
    ...(status === 503 && !(error as Failure).details.lasting && { "retry-after": "1" }),
    ...(status === 401 && { "www-authenticate": "Bearer" }),
  };
  return { json: Buffer.from(JSON.stringify(body)), headers, status };
}

function jsonApiError({ status, title, detail, parameter, meta }: Problem): object {
  return {
    status: String(status),
    title,
    detail,
    source: parameter === undefined ? undefined : { parameter },
    links: meta?.page && { type: [`${CURSOR_PROFILE}max-size-exceeded`] },
    meta,
  };
}
