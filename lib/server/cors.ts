import type { IncomingMessage, ServerResponse } from "node:http";
import { sentHeaders, type HeaderNames } from "@/lib/shared/wire-names";

export const METHODS = "GET, HEAD, OPTIONS";
const ALWAYS_EXPOSED = ["etag", "retry-after", "content-disposition"];

export function allowsOrigin(allowed: string[], origin: string | undefined): boolean {
  return origin !== undefined && (allowed.includes("*") || allowed.includes(origin));
}

/** Lets scripts on the allowed origins read an API response. Cookies are never let through. */
export function setCors(
  { headers }: IncomingMessage,
  response: ServerResponse,
  allowed: string[],
  names: HeaderNames,
): void {
  if (allowed.length === 0) return;
  response.setHeader("vary", "Origin");
  if (!allowsOrigin(allowed, headers.origin)) return;
  const exposed = sentHeaders(names).map(([, name]) => name);
  response.setHeader("access-control-allow-origin", allowed.includes("*") ? "*" : headers.origin!);
  response.setHeader("access-control-expose-headers", [...exposed, ...ALWAYS_EXPOSED].join(", "));
}

export function answerOptions({ headers }: IncomingMessage, response: ServerResponse): void {
  const preflight = response.hasHeader("access-control-allow-origin") && {
    "access-control-allow-methods": METHODS,
    "access-control-allow-headers": headers["access-control-request-headers"] ?? "authorization",
    "access-control-max-age": "600",
  };
  response.writeHead(204, { allow: METHODS, ...preflight }).end();
}
