/** Keeps other sites' pages, open in the user's own browser, from using this server. */
import type { IncomingHttpHeaders } from "node:http";
import { isIPv4 } from "node:net";
import type { Settings } from "../config/settings";
import { Failure } from "../failure";
import { allowsOrigin } from "./cors";

export function isLoopback(host: string): boolean {
  const name = host
    .toLowerCase()
    .replace(/^\[|\]$|\.$/g, "")
    .replace(/^::ffff:/, "");
  return (
    name === "::1" || /(^|\.)localhost$/.test(name) || (isIPv4(name) && name.startsWith("127."))
  );
}

/** A site can point its own name at 127.0.0.1, and its page may then read whatever answers to that name. */
export function checkHost(headers: IncomingHttpHeaders, { baseUrl, trustProxy }: Settings): void {
  const name = (headers.host ?? "localhost").replace(/:\d*$/, "").toLowerCase();
  const proxied =
    trustProxy && Object.keys(headers).some((header) => /^(forwarded$|x-forwarded-)/.test(header));
  if (isLoopback(name) || proxied || (baseUrl !== null && name === new URL(baseUrl).hostname))
    return;
  throw new Failure(
    "forbidden",
    "Rowseek does not answer to this Host. Behind a proxy, give it --base-url or --trust-proxy.",
    {
      parameter: "Host",
      value: headers.host,
    },
  );
}

/**
 * Whether another site brought this request about. It may link here, but its scripts, images and frames are
 * refused unless --cors names it. Another port of this host is another site.
 */
export function isFromElsewhere(
  headers: IncomingHttpHeaders,
  cors: string[],
  { baseUrl }: Settings,
): boolean {
  const { origin, host, "sec-fetch-site": site } = headers;
  if (allowsOrigin(cors, origin) || site === "same-origin" || site === "none") return false;
  // Browsers say which site only to loopback and over HTTPS.
  if (site === undefined)
    return (
      origin !== undefined &&
      origin.replace(/^https?:\/\//, "") !== host &&
      !`${baseUrl}/`.startsWith(`${origin}/`)
    );
  if (headers["sec-fetch-dest"] === "document") return true;
  throw new Failure(
    "forbidden",
    "Another site's page may not use this server, unless --cors names its origin.",
  );
}
