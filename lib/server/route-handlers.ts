/**
 * Calls the built app's route handlers without Next.js's router, which would take longer than reading a page does.
 * This is the one file that depends on how Next.js lays out a build, so read it after an upgrade.
 */
import { LRUCache } from "lru-cache";
import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import { logError } from "@/lib/shared/log";
import { callHandler, type Handler, type HeadStart } from "./call-handler";

interface Route {
  pattern: RegExp;
  handler: Handler;
}

/** A segment that a URL parser leaves as it is: it is not `.` or `..`, however spelled. */
const SEGMENT = String.raw`(?!(?:\.|%2[eE]){1,2}(?:/|$))[^/\\#]+`;

const PATHS_KEPT = 200;

/** Serves the route handlers of the app that is built in `folder`. Any other request goes to `otherwise`. */
export function withRouteHandlers(
  folder: string,
  otherwise: RequestListener,
  headStart?: HeadStart,
): RequestListener {
  const routes = routesIn(path.resolve(folder, ".next/server"));
  const known = new LRUCache<string, Route>({ max: PATHS_KEPT });
  function routeFor(pathname: string): Route | undefined {
    const route = routes.find(({ pattern }) => pattern.test(pathname));
    if (route) known.set(pathname, route);
    return route;
  }
  return (request, response) => {
    const [pathname = ""] = request.url!.split("?", 1);
    const route = known.get(pathname) ?? routeFor(pathname);
    if (!route) return otherwise(request, response);
    callHandler(route.handler, request, response, headStart).catch((error: Error) => {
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
      let loaded: Promise<Handler> | undefined;
      const handler: Handler = async (request) => (await (loaded ??= load()))(request);
      return { pattern: new RegExp(`^${source.join("/")}$`), handler };
    });
}
