import { pageCount } from "@/lib/paging/series";
import { sentHeaders, type HeaderNames } from "@/lib/shared/wire-names";
import { linkHeader, type Links } from "./links";

/** The part of a page that its headers are made from. */
export interface Paged {
  links: Links;
  meta: { limit: number; page?: number; total?: number };
}

/** A page's `link`, `page-limit`, `current-page`, `total-count` and `total-pages`, where it has them. */
export function pagingHeaders(
  { links, meta }: Paged,
  names: HeaderNames = {},
): Record<string, string> {
  const { limit, page, total } = meta;
  const values = {
    link: linkHeader(links) || undefined,
    "page-limit": limit,
    "current-page": page,
    "total-count": total,
    "total-pages": total === undefined ? undefined : pageCount(total, limit),
  };
  const headers: Record<string, string> = {};
  for (const [header, name] of sentHeaders(names))
    if (values[header] !== undefined) headers[name] = String(values[header]);
  return headers;
}
