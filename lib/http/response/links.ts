import { wireName } from "@/lib/shared/wire-names";
import type { LinkTarget, LinkTargets } from "@/lib/tables/page/link-targets";
import { encode, formatQuery } from "../request/addresses";
import { namesPlace } from "../request/place-params";
import type { Query } from "../request/query";

export type Links = Record<keyof LinkTargets, string | null>;

/** Leaves room under 4 KB for the other headers. */
const LINK_HEADER_BYTES = 3400;
const MOST_NEEDED_FIRST = ["next", "prev", "first", "last"] as const;

export interface LinkStyle {
  /** The parameters that name a link's place. Default: `cursor` or `page`. */
  place?(target: LinkTarget, rel: keyof Links): Record<string, string | number | undefined>;
  edit?(query: URLSearchParams): void;
  fragment?: string;
}

/**
 * Returns the function that builds a page's four links. Each is the caller's own query, with the parameters for its
 * start replaced. That query is written at once, which may be while the database is at work.
 */
export function linkBuilder(
  endpoint: string,
  query: Query,
  style: LinkStyle = {},
): (linkTargets: LinkTargets) => Links {
  const kept = query.inputs.filter(({ name }) => !namesPlace(name) && name !== "skip");
  // A walk by cursor counts once, not on every page.
  const byCursor = formatQuery(kept.filter(({ name }) => name !== "include_total"));
  const link = (linkTargets: LinkTargets, rel: keyof Links): string | null => {
    const target = linkTargets[rel];
    if (!target) return null;
    let queryString = target.page === undefined ? byCursor : formatQuery(kept);
    for (const [name, value] of Object.entries(style.place?.(target, rel) ?? target)) {
      if (value === undefined) continue;
      const place = formatQuery([{ parameter: wireName(query.names, name), value: String(value) }]);
      queryString += queryString ? `&${place}` : place;
    }
    if (style.edit) {
      const params = new URLSearchParams(queryString);
      style.edit(params);
      queryString = formatQuery([...params].map(([parameter, value]) => ({ parameter, value })));
    }
    // An empty link would be the page that it is on, query and all.
    return `${endpoint}${queryString || !endpoint ? "?" : ""}${queryString}${style.fragment ? `#${encode(style.fragment)}` : ""}`;
  };
  return (targets) => ({
    first: link(targets, "first"),
    prev: link(targets, "prev"),
    next: link(targets, "next"),
    last: link(targets, "last"),
  });
}

/**
 * Writes the RFC 8288 Link header. It keeps `next` even if that is too long, since a walk would otherwise end early,
 * unnoticed.
 */
export function linkHeader(links: Links): string {
  const entries = { first: "", prev: "", next: "", last: "" };
  let room = LINK_HEADER_BYTES;
  for (const rel of MOST_NEEDED_FIRST) {
    const entry = `<${links[rel]}>; rel="${rel}"`;
    if (links[rel] === null || (rel !== "next" && entry.length > room)) continue;
    entries[rel] = entry;
    room -= entry.length + ", ".length;
  }
  return Object.values(entries).filter(Boolean).join(", ");
}
