import type { Neighbours, Target } from "../tables/neighbours";
import { namesPlace } from "./page-params";
import { formatQuery, type Query } from "./query";

export type Links = Record<keyof Neighbours, string | null>;

/** Leaves room under 4 KB for the other headers. */
const LINK_HEADER_BYTES = 3400;
const MOST_NEEDED_FIRST = ["next", "prev", "first", "last"] as const;

/** Each link is the caller's own query with the place replaced. */
export function buildLinks(endpoint: string, query: Query, neighbours: Neighbours): Links {
  const link = (target: Target | null): string | null => {
    if (!target) return null;
    // A walk by cursor counts once, not on every page.
    const kept = query.inputs.filter(
      ({ parameter }) =>
        !namesPlace(parameter) &&
        parameter !== "skip" &&
        (parameter !== "include_total" || target.page !== undefined),
    );
    const place = Object.entries(target).map(([parameter, value]) => ({
      parameter,
      value: String(value),
    }));
    const search = formatQuery([...kept, ...place]);
    return search === "" ? endpoint : `${endpoint}?${search}`;
  };
  const { first, prev, next, last } = neighbours;
  return { first: link(first), prev: link(prev), next: link(next), last: link(last) };
}

/** An RFC 8288 header. `next` stays even if it is too long alone: without it a walk would end early, unnoticed. */
export function linkHeader(links: Links): string {
  const entries = new Map<string, string>();
  let room = LINK_HEADER_BYTES;
  for (const rel of MOST_NEEDED_FIRST) {
    const entry = `<${links[rel]}>; rel="${rel}"`;
    if (links[rel] === null || (rel !== "next" && entry.length > room)) continue;
    entries.set(rel, entry);
    room -= entry.length + ", ".length;
  }
  return Object.keys(links)
    .flatMap((rel) => entries.get(rel) ?? [])
    .join(", ");
}
