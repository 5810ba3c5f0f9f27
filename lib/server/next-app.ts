import compression from "compression";
import { Server, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";
import { constants } from "node:zlib";
import { installedFile } from "../installation";

/** At the usual levels, compressing a page takes longer than reading it. */
const compress = compression({
  level: 1,
  chunkSize: 128 * 1024,
  brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } },
}) as (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

/** Next.js reads its environment as it loads. */
export async function importNext(): Promise<typeof import("next").default> {
  const dev = process.env.ROWSEEK_DEV === "1";
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
  });
  return (await import("next")).default;
}

/** Loads the built Next.js app into this process. */
export async function loadApp(): Promise<RequestListener> {
  const next = await importNext();
  const dev = process.env.NODE_ENV === "development";
  // Next.js would otherwise listen for upgrades on our server, and drop every request that offers one, as cargo's do.
  const app = next({ dev, dir: installedFile("."), httpServer: dev ? undefined : new Server() });
  // Next.js reports how long its config took to load, and has no setting to stop that.
  const { log } = console;
  console.log = () => {};
  await app.prepare().finally(() => (console.log = log));
  const handle = app.getRequestHandler();
  return (request, response) => {
    keepForwardedPort(request);
    compress(request, response, () => void handle(request, response));
  };
}

/** Where a proxy sent no port, Next.js fills in its own, which links must not take for the proxy's. */
function keepForwardedPort(request: IncomingMessage): void {
  request.headers["x-forwarded-port"] ??= "";
}
