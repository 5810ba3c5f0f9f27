import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

const HEADER = "content-security-policy";
const NOTHING = "default-src 'none'; frame-ancestors 'none'";

/** Sets the Content-Security-Policy: pages may load only from this server, and run only its scripts. */
export function setContentPolicy(
  request: IncomingMessage,
  response: ServerResponse,
  isPage: boolean,
): void {
  if (!isPage) return void response.setHeader(HEADER, NOTHING);
  const hotReloading = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  const policy = [
    NOTHING,
    `script-src 'self' 'nonce-${randomBytes(16).toString("base64")}'${hotReloading}`,
    // The grid places its rows by style attributes.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:; font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'",
  ].join("; ");
  // Next.js takes the nonce for its own scripts from the request.
  request.headers[HEADER] = policy;
  response
    .setHeader(HEADER, policy)
    .setHeader("referrer-policy", "same-origin")
    .setHeader("x-content-type-options", "nosniff");
}
