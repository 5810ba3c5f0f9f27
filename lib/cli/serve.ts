import type { RequestListener, Server } from "node:http";
import { setSite } from "../client/site";
import { readConfig } from "../config/file";
import { driverFor } from "../db/open";
import { encode } from "../http/query";
import { formatTableName } from "../names";
import { setRuntime } from "../runtime";
import { front } from "../server/front";
import { listen } from "../server/listen";
import { importNext, loadApp } from "../server/next-app";
import { prefixOf } from "../server/paths";
import { settingsFrom } from "../settings";
import { checkTables } from "../tables/check-config";
import { createSource } from "../tables/source";
import type { ImportOptions } from "./import";
import { chooseSource } from "./source";

export interface ServeOptions extends ImportOptions {
  port: number;
  host: string;
  config?: string;
  baseUrl?: string;
  trustProxy?: boolean;
  cors?: string[];
  rows: number;
}

/** How long requests in flight get to finish once the server is told to stop. */
const DRAIN_MS = 2000;

export async function serve(given: string[], options: ServeOptions): Promise<void> {
  const config = options.config === undefined ? undefined : readConfig(options.config);

  // The port is taken first, so that a busy one is reported at once. Early requests wait for the app.
  let open: (app: RequestListener) => void;
  const app = new Promise<RequestListener>((resolve) => (open = resolve));
  const { server, url } = await listen(options.host, options.port, async (request, response) =>
    (await app)(request, response),
  );

  const { source, indexer, tables = [], ...chosen } = await chooseSource(given, options);
  const driver = await driverFor(source);
  const [database] = await Promise.all([driver.open(source), importNext()]);
  const label = chosen.label ?? driver.label(source);
  const settings = {
    ...(config ?? settingsFrom(chosen.config ?? {})),
    baseUrl: options.baseUrl ?? null,
    trustProxy: options.trustProxy ?? false,
  };
  const served = { ...createSource(database, settings), indexer };
  settings.tables = await checkTables(served);
  setRuntime({ source: served, label });
  const { paramNames, limit, maxLimit, maxOffset } = settings;
  setSite({ prefix: prefixOf(settings.baseUrl), paramNames, limit, maxLimit, maxOffset });
  open!(front(await loadApp(), { settings, cors: options.cors ?? [] }));
  stopOnSignals(server, async () => {
    indexer?.close();
    await database.close();
  });
  const pages = tables.map(
    (name) => `\n  ${url}/tables/${encode(formatTableName({ schema: null, name }))}`,
  );
  console.log(`Rowseek is serving ${label} at ${url}${pages.join("")}`);
}

function stopOnSignals(server: Server, close: () => Promise<void>): void {
  let stopping = false;
  const within = (work: Promise<unknown>): Promise<unknown> =>
    Promise.race([work, new Promise((resolve) => setTimeout(resolve, DRAIN_MS))]);
  const stop = async (): Promise<void> => {
    // Under npm, one Ctrl-C arrives twice: from the terminal, and passed on.
    if (stopping) return;
    stopping = true;
    await within(new Promise((resolve) => server.close(resolve)));
    await within(close());
    process.exit(0);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.removeAllListeners(signal).on(signal, stop);
}
