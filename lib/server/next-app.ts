import { Server, type RequestListener } from "node:http";
import type { HeadStart } from "./call-handler";
import { withRouteHandlers } from "./route-handlers";

/** Imports Next.js, after setting the variables that it reads as it loads. */
export async function importNext(): Promise<typeof import("next").default> {
  const dev = process.env.ROWSEEK_DEV === "1";
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
  });
  return (await import("next")).default;
}

/** Loads the Next.js app that is built in `folder` into this process. */
export async function loadApp(folder: string, headStart?: HeadStart): Promise<RequestListener> {
  const next = await importNext();
  const dev = process.env.NODE_ENV === "development";
  // Next.js would otherwise listen for upgrades on our server, and drop every request that offers one, as cargo's do.
  const app = next({ dev, dir: folder, httpServer: dev ? undefined : new Server() });
  // Next.js reports how long its config took to load, and has no setting to stop that.
  const { log } = console;
  console.log = () => {};
  await app.prepare().finally(() => (console.log = log));
  const handle = app.getRequestHandler();
  const routed: RequestListener = (request, response) => {
    // Next.js would fill in its own port, which links would then use.
    request.headers["x-forwarded-port"] ??= "";
    void handle(request, response);
  };
  return dev ? routed : withRouteHandlers(folder, routed, headStart);
}
