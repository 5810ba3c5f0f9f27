import type { RequestListener } from "node:http";
import { readConfig } from "@/lib/config/file";
import { settingsFrom } from "@/lib/config/settings";
import { connectorFor, openDatabase } from "@/lib/db/open";
import { encode } from "@/lib/http/request/addresses";
import { setRuntime } from "@/lib/http/runtime";
import { formatTableName } from "@/lib/schema/names";
import { withCompression } from "@/lib/server/compression";
import { isLoopback } from "@/lib/server/cross-site";
import { listen } from "@/lib/server/listen";
import { middleware } from "@/lib/server/middleware";
import { importNext, loadApp } from "@/lib/server/next-app";
import { optimizeSooner } from "@/lib/server/optimizer";
import { prefixOf } from "@/lib/server/paths";
import { stopOnSignals } from "@/lib/server/shutdown";
import { Failure } from "@/lib/shared/failure";
import { installedFile } from "@/lib/shared/installation";
import { logWarning } from "@/lib/shared/log";
import { setSite } from "@/lib/shared/site";
import { checkQueries, checkTables } from "@/lib/tables/catalog/check-config";
import { createServedDatabase } from "@/lib/tables/context/context";
import { checkSqlAccess, checkSqlRole, type AccessOptions } from "./allow-sql";
import { keepFreedMemory } from "./heap";
import type { ImportOptions } from "./import";
import { chooseSource } from "./source";

export interface ServeOptions extends ImportOptions, AccessOptions {
  port: number;
  config?: string;
  allowSql?: boolean;
  replica?: string;
  compress?: boolean;
  quiet?: boolean;
  rows: number;
}

export async function serve(given: string[], options: ServeOptions): Promise<void> {
  checkAccess(options);
  // A log that nobody reads any more is no reason to stop.
  process.stdout.on("error", () => {});
  const config = options.config === undefined ? undefined : readConfig(options.config);
  if (options.allowSql) checkSqlAccess(options, config);

  // The port is taken first, so that a busy one is reported at once. Early requests wait for the app.
  let open: (app: RequestListener) => void;
  const loading = new Promise<RequestListener>((resolve) => (open = resolve));
  let app: RequestListener = async (request, response) => (await loading)(request, response);
  void loading.then((loaded) => (app = loaded));
  const { server, url } = await listen(options.host, options.port, (request, response) =>
    app(request, response),
  );

  const { source, indexer, tables = [], ...chosen } = await chooseSource(given, options);

  const [database] = await Promise.all([openDatabase(source, options.replica), importNext()]);
  const label = chosen.label ?? (await connectorFor(source)).label(source);
  const settings = {
    ...(config ?? settingsFrom(chosen.config ?? {})),
    baseUrl: options.baseUrl ?? null,
    trustProxy: options.trustProxy ?? false,
    allowSql: options.allowSql ?? false,
  };
  const served = { ...createServedDatabase(database, settings), indexer };
  settings.tables = await checkTables(served);
  if (options.allowSql) await checkSqlRole(served, options);
  for (const fault of await checkQueries(served)) logWarning(fault);
  setRuntime({ served, label });
  const { paramNames, limit, maxLimit, maxOffset } = settings;
  setSite({
    prefix: prefixOf(settings.baseUrl),
    guarded: options.token !== undefined,
    sqlGrammar: options.allowSql ? database.queries.grammar : undefined,
    paramNames,
    limit,
    maxLimit,
    maxOffset,
  });
  const routes = await loadApp(installedFile("."), database.expectAsBefore.bind(database));
  const mayBeFar = !!options.compress || settings.baseUrl !== null || settings.trustProxy;
  open!(
    middleware(withCompression(routes, mayBeFar), {
      settings,
      cors: options.cors ?? [],
      token: options.token,
      address: new URL(url),
      quiet: !!options.quiet,
    }),
  );
  optimizeSooner();
  keepFreedMemory();
  stopOnSignals(
    server,
    () => served.watches.close(),
    async () => {
      indexer?.close();
      await database.close();
    },
  );
  const pages = tables.map(
    (name) => `\n  ${url}/tables/${encode(formatTableName({ schema: null, name }))}`,
  );
  console.log(`Rowseek is serving ${label} at ${url}${pages.join("")}`);
}

/**
 * Refuses a malformed token, and an address that others can reach with neither --token nor --public. No message quotes
 * the token.
 */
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
