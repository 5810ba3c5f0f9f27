import type { RequestListener } from "node:http";
import { setFlagsFromString } from "node:v8";
import { readConfig } from "../config/file";
import { settingsFrom } from "../config/settings";
import { driverFor } from "../db/open";
import { Failure } from "../failure";
import { encode } from "../http/addresses";
import { formatTableName } from "../names";
import { setRuntime } from "../runtime";
import { front } from "../server/front";
import { listen } from "../server/listen";
import { importNext, loadApp } from "../server/next-app";
import { prefixOf } from "../server/paths";
import { stopOnSignals } from "../server/shutdown";
import { isLoopback } from "../server/strangers";
import { setSite } from "../site";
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
  token?: string;
  public?: boolean;
  replica?: string;
  quiet?: boolean;
  rows: number;
}

export async function serve(given: string[], options: ServeOptions): Promise<void> {
  checkAccess(options);
  // With memory to spare, V8 lets a heap grow to four times what is live before it collects.
  setFlagsFromString("--heap-growing-percent=40");
  // A log that nobody reads any more is no reason to stop.
  process.stdout.on("error", () => {});
  const config = options.config === undefined ? undefined : readConfig(options.config);

  // The port is taken first, so that a busy one is reported at once. Early requests wait for the app.
  let open: (app: RequestListener) => void;
  const app = new Promise<RequestListener>((resolve) => (open = resolve));
  const { server, url } = await listen(options.host, options.port, async (request, response) =>
    (await app)(request, response),
  );

  const { source, indexer, tables = [], ...chosen } = await chooseSource(given, options);
  const driver = await driverFor(source);
  const [database] = await Promise.all([driver.open(source, options.replica), importNext()]);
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
  setSite({
    prefix: prefixOf(settings.baseUrl),
    guarded: options.token !== undefined,
    paramNames,
    limit,
    maxLimit,
    maxOffset,
  });
  open!(
    front(await loadApp(), {
      settings,
      cors: options.cors ?? [],
      token: options.token,
      address: new URL(url),
      quiet: !!options.quiet,
    }),
  );
  stopOnSignals(server, async () => {
    indexer?.close();
    await database.close();
  });
  const pages = tables.map(
    (name) => `\n  ${url}/tables/${encode(formatTableName({ schema: null, name }))}`,
  );
  console.log(`Rowseek is serving ${label} at ${url}${pages.join("")}`);
}

/** Neither message may hold the token. */
function checkAccess({ host, token, public: open }: ServeOptions): void {
  if (token !== undefined && !/^[!-~]+$/.test(token))
    throw new Failure(
      "invalid",
      "--token must be ASCII with no spaces, so that it can go in a header.",
    );
  if (token === undefined && !open && !isLoopback(host))
    throw new Failure(
      "invalid",
      `Other machines could reach --host ${host}. Give --token, or --public to let anyone read.`,
    );
}
