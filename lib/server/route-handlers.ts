/**
 * Calls the built app's route handlers without Next.js's router, which would take longer than reading a page does.
 * This is the one file that depends on how Next.js lays out a build, so read it after an upgrade.
 */
import { readFileSync } from "node:fs";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { bytesOf } from "@/lib/http/response/reply";
import { logError } from "@/lib/shared/log";

type Handler = (request: Request) => Promise<Response>;

interface Route {
  pattern: RegExp;
  load(): Promise<Handler>;
}

/** A segment that a URL parser leaves as it is: it is not `.` or `..`, however spelled. */
const SEGMENT = String.raw`(?!(?:\.|%2[eE]){1,2}(?:/|$))[^/\\#]+`;

/** Serves the route handlers of the app that is built in `folder`. Any other request goes to `otherwise`. */
export function withRouteHandlers(folder: string, otherwise: RequestListener): RequestListener {
  const routes = routesIn(path.resolve(folder, ".next/server"));
  return (request, response) => {
    const [pathname = ""] = request.url!.split("?", 1);
    const route = routes.find(({ pattern }) => pattern.test(pathname));
    if (!route) return otherwise(request, response);
    answer(route, request, response).catch((error: Error) => {
      logError(error.stack ?? error.message, pathname);
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    });
  };
}

function routesIn(folder: string): Route[] {
  const manifest = path.join(folder, "app-paths-manifest.json");
  const files = JSON.parse(readFileSync(manifest, "utf8")) as Record<string, string>;
  const require = createRequire(manifest);
  return Object.entries(files)
    .filter(([name]) => name.endsWith("/route") && !name.includes("[..."))
    .map(([name, file]) => {
      const segments = name.split("/").slice(0, -1);
      const source = segments.map((one) => (one[0] === "[" ? SEGMENT : one.replaceAll(".", "\\.")));
      const load = async (): Promise<Handler> => {
        const { routeModule } = await require(`./${file}`);
        await routeModule.ensureUserland();
        return routeModule.userland.GET;
      };
      let handler: Promise<Handler> | undefined;
      return { pattern: new RegExp(`^${source.join("/")}$`), load: () => (handler ??= load()) };
    });
}

async function answer(route: Route, from: IncomingMessage, to: ServerResponse): Promise<void> {
  const gone = new AbortController();
  to.once("close", () => to.writableFinished || gone.abort());
  const request = new Request(`http://localhost:${from.socket.localPort}${from.url}`, {
    method: from.method,
    headers: from.headers as Record<string, string>,
    signal: gone.signal,
  });
  const response = await (await route.load())(request);
  to.statusCode = response.status;
  for (const [name, value] of response.headers)
    if (name === "vary" || !to.hasHeader(name)) to.appendHeader(name, value);
  const bytes = bytesOf(response);
  if (bytes || !response.body) return void to.end(bytes);
  // If either end fails, the connection is broken off. The handler has logged the cause.
  await pipeline(Readable.fromWeb(response.body as ReadableStream), to).catch(() => {});
}
