/** The checks that every request passes before it reaches the Next.js app: path, Host, CORS, token and method. */
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Settings } from "@/lib/config/settings";
import { checkSqlAllowed } from "@/lib/http/endpoints/sql";
import { CROSS_SITE_HEADER } from "@/lib/http/handler";
import { decodeName } from "@/lib/http/request/addresses";
import { problemReply } from "@/lib/http/response/problems";
import { Failure } from "@/lib/shared/failure";
import { setContentPolicy } from "./content-policy";
import { allowsOrigin, answerOptions, METHODS, setCors } from "./cors";
import { checkHost, isCrossSite, isLoopback, mayBeCrossSite } from "./cross-site";
import { appUrl, isApi, prefixOf } from "./paths";
import { logRequest } from "./request-log";
import { signIn } from "./sign-in";
import { Token } from "./token";

export interface MiddlewareOptions {
  settings: Settings;
  /** The origins whose scripts may read the API. */
  cors: string[];
  token: string | undefined;
  /** The address that is listened on. */
  address: URL;
  quiet: boolean;
}

export function middleware(app: RequestListener, options: MiddlewareOptions): RequestListener {
  const { settings, cors, address } = options;
  const prefix = prefixOf(settings.baseUrl);
  const token =
    options.token === undefined
      ? undefined
      : new Token(options.token, settings.baseUrl ?? address.port);
  const onLoopback = isLoopback(address.hostname);

  function admit(request: IncomingMessage, response: ServerResponse): void {
    const { headers, method } = request;
    if (!request.url!.startsWith("/"))
      throw new Failure("invalid", "The request must name a path.");
    // Relative addresses on the first page need the slash.
    if (request.url === prefix)
      return void response.writeHead(308, { location: `${prefix}/` }).end();
    const url = (request.url = appUrl(request.url!, prefix));
    const path = url.split("?")[0]!;
    const api = isApi(url);
    setContentPolicy(request, response, !api);
    if (onLoopback) checkHost(headers, settings);
    if (api) setCors(request, response, cors, settings.headerNames);
    // Next.js would answer a malformed path with a bare error of its own.
    const decoded = decodeName(path);
    // Next.js would redirect these to a path without the prefix.
    const tidy = path.replace(/[/\\]+/g, "/").replace(/(.)\/$/, "$1");
    if (tidy !== path)
      return void response
        .writeHead(308, { location: prefix + tidy + url.slice(path.length) })
        .end();
    if (method === "OPTIONS") return answerOptions(request, response);
    const isSql = /^(\/api)?\/sql($|\/)/.test(decoded);
    const runsSql = isSql && !allowsOrigin(cors, headers.origin);
    headers[CROSS_SITE_HEADER] = String(
      isCrossSite(headers, cors, settings) || (runsSql && mayBeCrossSite(headers, settings)),
    );

    // Every path needs the token unless it is named here, so that a new route is protected by default.
    if (
      token &&
      path !== "/api/health" &&
      (!token.admits(headers) || (method === "POST" && !api))
    ) {
      if (api)
        throw new Failure(
          "unauthorized",
          "Give the token as Authorization: Bearer, or reload the page to sign in.",
        );
      return void signIn(request, response, token, settings).catch(() => response.destroy());
    }
    if (method !== "GET" && method !== "HEAD" && process.env.NODE_ENV !== "development")
      throw new Failure("not-allowed", "Rowseek only reads. Use GET.");
    if (isSql) checkSqlAllowed(settings);
    app(request, response);
  }

  return (request, response) => {
    const arrival = { method: request.method!, url: request.url!, began: performance.now() };
    try {
      admit(request, response);
    } catch (error) {
      refuse(request, response, error);
    }
    // This comes last, since by now a page's statement may be running.
    if (!options.quiet) logRequest(arrival, response, options.token);
  };
}

function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  const { status, headers, json } = problemReply(error, request.url!, request.headers.accept);
  response.writeHead(status, { ...headers, ...(status === 405 && { allow: METHODS }) }).end(json);
}
