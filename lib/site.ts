import type { ParamNames } from "./renaming";

/** What the pages need to know of how the server was set up. */
export interface Site {
  /** The path of `--base-url`, with no slash at its end. */
  prefix: string;
  /** Whether programs must give the token. */
  guarded: boolean;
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

/** The command sets it for the server, and the root layout writes it into the page for the browser. */
export function getSite(): Site {
  const written = shared[SLOT] ? undefined : globalThis.document?.documentElement.dataset.site;
  if (written) setSite(JSON.parse(written) as Site);
  return shared[SLOT] ?? { prefix: "", guarded: false, ...SITE_DEFAULTS };
}

/** A query string with each parameter under another name. The pages think in default names. */
export function renamed(
  search: string,
  rename: (names: ParamNames, name: string) => string,
): string {
  const { paramNames } = getSite();
  if (Object.keys(paramNames).length === 0) return search;
  return new URLSearchParams(
    [...new URLSearchParams(search)].map(([name, value]) => [rename(paramNames, name), value]),
  ).toString();
}
