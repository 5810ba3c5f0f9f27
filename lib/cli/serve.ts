import type { RequestListener, Server } from "node:http";
import type { Database } from "../db/database";
import { driverFor } from "../db/open";
import { setRuntime } from "../runtime";
import { DEFAULT_SETTINGS } from "../settings";
import { createSource } from "../tables/source";
import { listen } from "./listen";
import { importNext, loadApp } from "./next-app";
import { ensureSample } from "./sample";

export interface ServeOptions {
  port: number;
  host: string;
  dataDir: string;
  baseUrl?: string;
  trustProxy?: boolean;
  rows: number;
}

/** How long requests in flight get to finish once the server is told to stop. */
const DRAIN_MS = 2000;

export async function serve(given: string | undefined, options: ServeOptions): Promise<void> {
  // The port is taken first, so that a busy one is reported at once. Early requests wait for the app.
  let open: (app: RequestListener) => void;
  const app = new Promise<RequestListener>((resolve) => (open = resolve));
  const { server, url } = await listen(options.host, options.port, async (request, response) =>
    (await app)(request, response),
  );

  const source = given ?? (await ensureSample(options.dataDir, options.rows));
  const driver = await driverFor(source);
  const [database] = await Promise.all([driver.open(source), importNext()]);
  const label = given === undefined ? "the sample (synthetic data)" : driver.label(source);
  const settings = {
    ...DEFAULT_SETTINGS,
    baseUrl: options.baseUrl ?? null,
    trustProxy: options.trustProxy ?? false,
  };
  setRuntime({ source: createSource(database, settings), label });
  open!(await loadApp());
  stopOnSignals(server, database);
  console.log(`Rowseek is serving ${label} at ${url}`);
}

function stopOnSignals(server: Server, database: Database): void {
  let stopping = false;
  const within = (work: Promise<unknown>): Promise<unknown> =>
    Promise.race([work, new Promise((resolve) => setTimeout(resolve, DRAIN_MS))]);
  const stop = async (): Promise<void> => {
    // Under npm, one Ctrl-C arrives twice: from the terminal, and passed on.
    if (stopping) return;
    stopping = true;
    await within(new Promise((resolve) => server.close(resolve)));
    await within(database.close());
    process.exit(0);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.removeAllListeners(signal).on(signal, stop);
}
