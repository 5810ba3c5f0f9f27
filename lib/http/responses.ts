import { STATUS_CODES } from "node:http";
import { Failure, type FailureKind, isFailure } from "../failure";

const STATUSES: Record<FailureKind, number> = {
  invalid: 400,
  "not-found": 404,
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
  meta?: { advice: string };
}

export function jsonResponse(
  json: string,
  headers: Record<string, string> = {},
  status = 200,
): Response {
  const body = Buffer.from(json);
  return new Response(body, {
    status,
    headers: {
      "content-type": "application/json",
      "content-length": String(body.length),
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
      ...headers,
    },
  });
}

export function dataResponse(data: unknown): Response {
  return jsonResponse(JSON.stringify({ data }));
}

/** An unexpected error is logged, and the caller learns nothing of its insides. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Error && error.name === "OptionError") {
    // The message may name a hidden column.
    console.error(`rowseek: ${error.message}`);
    return toProblem(
      new Failure("unreadable", "The config no longer fits this table. The server's log says how."),
    );
  }
  if (!isFailure(error)) console.error(error);
  const failure: Failure | null = isFailure(error) ? error : null;
  const status = failure ? STATUSES[failure.kind] : 500;
  const { advice, ...input } = failure?.details ?? {};
  return {
    type: "about:blank",
    title: STATUS_CODES[status]!,
    status,
    detail:
      failure?.message ?? "Rowseek met an error of its own. The server's log has the details.",
    ...input,
    ...(advice && { meta: { advice } }),
  };
}

export function problemResponse(error: unknown): Response {
  const problem = toProblem(error);
  const headers = {
    "content-type": "application/problem+json",
    ...(problem.status === 503 && { "retry-after": "1" }),
  };
  return jsonResponse(JSON.stringify(problem), headers, problem.status);
}
