import { SITE_DEFAULTS } from "@/lib/shared/site";
import type { HeaderNames, ParamNames } from "@/lib/shared/wire-names";
import { checkNames } from "./check-names";
import { OptionError } from "./options";
import type { Config, QueryConfig, TableConfig } from "./schema";

export interface Settings {
  /** Rows a page, when the caller does not say. */
  limit: number;
  maxLimit: number;
  /** The most rows that a caller may pass over by OFFSET. */
  maxOffset: number;
  maxPages: number;
  maxPageBytes: number;
  readAheadRows: number;
  readAheadBytes: number;
  sliceRows: number;
  maxWaiters: number;
  queryTimeoutMs: number;
  countTimeoutMs: number;
  /** Where links point, whatever the request says. */
  baseUrl: string | null;
  /** Whether links follow a proxy's forwarded headers. */
  trustProxy: boolean;
  paramNames: ParamNames;
  /** Parameters that are kept in links but not read. In the library, those that the option `allow` leaves out. */
  unreadParams: readonly string[];
  headerNames: HeaderNames;
  tables: Record<string, TableConfig>;
  queries: Record<string, QueryConfig>;
  /** Whether callers may type SQL. */
  allowSql: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  ...SITE_DEFAULTS,
  maxPages: Infinity,
  maxPageBytes: 16_000_000,
  readAheadRows: 10_000,
  readAheadBytes: 64_000_000,
  sliceRows: 2000,
  maxWaiters: 1000,
  queryTimeoutMs: 15_000,
  countTimeoutMs: 300_000,
  baseUrl: null,
  trustProxy: false,
  unreadParams: [],
  headerNames: {},
  tables: {},
  queries: {},
  allowSql: false,
};

/** The defaults, with what a checked config says in their place. */
export function settingsFrom(config: Config): Settings {
  const given = Object.entries(config).filter(
    ([key, value]) => key in DEFAULT_SETTINGS && value !== undefined,
  );
  const settings = { ...DEFAULT_SETTINGS, ...Object.fromEntries(given) };
  if ((config.limit ?? 0) > settings.maxLimit)
    throw new OptionError(
      "limit",
      config.limit,
      `must not be above maxLimit, which is ${settings.maxLimit}.`,
    );
  checkNames(settings.paramNames, settings.headerNames);
  return settings;
}
