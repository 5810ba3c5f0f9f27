/** Keeps other sites' pages, open in the user's own browser, from using this server. */
import type { IncomingHttpHeaders } from "node:http";
import { isIPv4 } from "node:net";
import type { Settings } from "@/lib/config/settings";
import { Failure } from "@/lib/shared/failure";
import { allowsOrigin } from "./cors";

export function isLoopback(host: string): boolean {
  if (host === "127.0.0.1" || host === "localhost") return true;
  const name = host
    .toLowerCase()
    .replace(/^\[|\]$|\.$/g, "")
    .replace(/^::ffff:/, "");
  return (
    name === "::1" || /(^|\.)localhost$/.test(name) || (isIPv4(name) && name.startsWith("127."))
  );
}

/**
 * Refuses an unknown Host. By DNS rebinding a site can point its own name at 127.0.0.1, and then read this server as
 * its own.
 */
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
 * Whether another site caused this request. It may link here, but its scripts, images and frames are refused unless
 * --cors names it. Another port of this host counts as another site.
 */
export function isCrossSite(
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

/**
 * Whether a request that names no site may still have come by another site's link. A browser's own pages here always
 * give a Referer, and a script sends no cookie. This is asked only for typed SQL, since it also catches a pasted address.
 */
export function mayBeCrossSite(headers: IncomingHttpHeaders, { baseUrl }: Settings): boolean {
  const { referer, cookie, authorization, host } = headers;
  if (headers["sec-fetch-site"] !== undefined || authorization !== undefined) return false;
  if (referer === undefined) return cookie !== undefined;
  const from = URL.canParse(referer) ? new URL(referer) : null;
  return (
    !from ||
    !(
      [host, headers["x-forwarded-host"]].includes(from.host) ||
      `${baseUrl}/`.startsWith(`${from.origin}/`)
    )
  );
}
