import type { HeaderNames, ParamNames } from "../renaming";
import { SITE_DEFAULTS } from "../site";
import { checkNames } from "./check-names";
import { OptionError } from "./options";
import type { Config, TableConfig } from "./schema";

export interface Settings {
  /** Rows a page, when the caller does not say. */
  limit: number;
  maxLimit: number;
  /** The most rows that a caller may pass over by OFFSET. */
  maxOffset: number;
  maxPages: number;
  maxPageBytes: number;
  queryTimeoutMs: number;
  countTimeoutMs: number;
  /** Where links point, whatever the request says. */
  baseUrl: string | null;
  /** Whether links follow a proxy's forwarded headers. */
  trustProxy: boolean;
  paramNames: ParamNames;
  headerNames: HeaderNames;
  tables: Record<string, TableConfig>;
}

export const DEFAULT_SETTINGS: Settings = {
  ...SITE_DEFAULTS,
  maxPages: Infinity,
  maxPageBytes: 16_000_000,
  queryTimeoutMs: 15_000,
  countTimeoutMs: 300_000,
  baseUrl: null,
  trustProxy: false,

  headerNames: {},
  tables: {},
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
