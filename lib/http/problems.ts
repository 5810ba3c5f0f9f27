/** Turns errors into answers, in the shape that the client's wire style has for them. */
import { STATUS_CODES } from "node:http";
import { Failure, isFailure, type FailureKind } from "../failure";
import { logError } from "../log";
import { CURSOR_PROFILE, JSON_API, wantsJsonApi } from "./negotiation";
import type { JsonReply } from "./responses";

const STATUSES: Record<FailureKind, number> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "not-allowed": 405,
  gone: 410,
  "too-long": 414,
  unreadable: 422,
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
  meta?: { advice?: string; page?: { maxSize: number } };
}

/** An unexpected error is logged, and the caller learns nothing of its insides. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Error && error.name === "OptionError") {
    // The message may name a hidden column.
    logError(error.message);
    return toProblem(
      new Failure("unreadable", "The config no longer fits this table. The server's log says how."),
    );
  }
  if (!isFailure(error))
    logError(error instanceof Error ? (error.stack ?? error.message) : String(error));
  const failure: Failure | null = isFailure(error) ? error : null;
  const status = failure ? STATUSES[failure.kind] : 500;
  const { advice, maxSize, ...input } = failure?.details ?? {};
  return {
    type: "about:blank",
    title: STATUS_CODES[status]!,
    status,
    detail:
      failure?.message ?? "Rowseek met an error of its own. The server's log has the details.",
    ...input,
    ...(advice && { meta: { advice } }),
    ...(maxSize && { meta: { page: { maxSize } } }),
  };
}

/** `path` is the request's, and `accept` its Accept header. */
export function problemReply(
  error: unknown,
  path: string,
  accept: string | null | undefined,
): JsonReply {
  const problem = toProblem(error);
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
    ...(status === 503 && { "retry-after": "1" }),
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
