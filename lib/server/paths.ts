/** From the path that a client asked for to the one that the app knows. */

const OWN =
  /^\/(api\/(tables|sql|overview|health|openapi\.json)(\/|\?|$)|compat\/(web-monitoring|crates-io)\/|tables\/[^/?]+(\?|$))/;

export function prefixOf(baseUrl: string | null): string {
  return baseUrl === null ? "" : new URL(baseUrl).pathname.replace(/\/$/, "");
}

/** Removes the base URL's path. A proxy may have done so already, so both forms are served. */
export function appUrl(url: string, prefix: string): string {
  // Pages ask for their scripts by relative addresses.
  const asset = /^[^?]*?(\/_next\/static\/.*)/.exec(url)?.[1];
  if (asset) return asset;
  return prefix !== "" && url.startsWith(`${prefix}/`) && !OWN.test(url)
    ? url.slice(prefix.length)
    : url;
}

export function isApi(url: string): boolean {
  return /^\/(api|compat)(\/|\?|$)/.test(url);
}
