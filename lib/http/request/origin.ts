import type { Settings } from "@/lib/config/settings";
import { invalid } from "@/lib/shared/failure";

/** What links begin with: the base URL, else what a trusted proxy forwarded, else the request's Host. */
export function baseOf(request: Request, { baseUrl, trustProxy }: Settings): string {
  if (baseUrl !== null) return baseUrl;
  const forwarded = trustProxy ? forwardedBy(request.headers) : {};
  const host = forwarded.host ?? request.headers.get("host") ?? new URL(request.url).host;
  const address = `${forwarded.proto?.toLowerCase() === "https" ? "https" : "http"}://${host}`;
  if (!/^[\w.:[\]-]+$/.test(host) || !URL.canParse(address)) {
    throw invalid({ parameter: "Host", value: host }, "this header does not name a host.");
  }
  return new URL(address).origin;
}

/** From RFC 7239's header, else from the older ones. The first entry is the one the client used. */
function forwardedBy(headers: Headers): { host?: string; proto?: string } {
  const first = (name: string): string | undefined =>
    headers.get(name)?.split(",")[0]!.trim() || undefined;
  const pair = (name: string): string | undefined =>
    new RegExp(`(?:^|;)\\s*${name}="?([^";]+)`, "i").exec(first("forwarded") ?? "")?.[1];
  const [host, port] = [first("x-forwarded-host") ?? first("host"), first("x-forwarded-port")];
  return {
    host: pair("host") ?? (host && port && !/:\d+$/.test(host) ? `${host}:${port}` : host),
    proto: pair("proto") ?? first("x-forwarded-proto"),
  };
}
