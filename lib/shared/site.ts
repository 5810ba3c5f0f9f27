import type { ParamNames } from "./wire-names";

/** What the web pages need to know about how the server was set up. */
export interface Site {
  /** The path of `--base-url`, with no slash at its end. */
  prefix: string;
  /** Whether programs must give the token. */
  guarded: boolean;
  /** The database's kind of SQL, if callers may type it. */
  sqlGrammar?: string;
  paramNames: ParamNames;
  limit: number;
  maxLimit: number;
  maxOffset: number;
}

/** The defaults of the settings that the pages share with the server. */
export const SITE_DEFAULTS = { paramNames: {}, limit: 100, maxLimit: 1000, maxOffset: 100_000 };

const SLOT = Symbol.for("rowseek.site");
const shared = globalThis as { [SLOT]?: Site };

export function setSite(site: Site): void {
  shared[SLOT] = site;
}

/**
 * Returns the settings, on the server or in the browser. The command sets them, and the root layout writes them into
 * the page.
 */
export function getSite(): Site {
  const written = shared[SLOT] ? undefined : globalThis.document?.documentElement.dataset.site;
  if (written) setSite(JSON.parse(written) as Site);
  return shared[SLOT] ?? { prefix: "", guarded: false, ...SITE_DEFAULTS };
}

/** Renames a query string's parameters. The browser's code uses default names, and converts at the API's edge. */
export function renameParameters(
  queryString: string,
  rename: (names: ParamNames, name: string) => string,
): string {
  const { paramNames } = getSite();
  if (Object.keys(paramNames).length === 0) return queryString;
  return new URLSearchParams(
    [...new URLSearchParams(queryString)].map(([name, value]) => [rename(paramNames, name), value]),
  ).toString();
}
