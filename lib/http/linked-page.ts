/** Parses a query, reads its page and builds its links. It is shared by every shape of body. */
import { extend } from "@/lib/shared/extend";
import { Failure, invalid } from "@/lib/shared/failure";
import type { Context } from "@/lib/tables/context/context";
import { readPage } from "@/lib/tables/page/read-page";
import type { Page, PageRequest } from "@/lib/tables/page/types";
import { parsePageRequest } from "./request/page-params";
import { Query } from "./request/query";
import { linkBuilder, type Links, type LinkStyle } from "./response/links";
import { metaOf, type PageMeta } from "./response/page-body";

export interface LinkedPage {
  page: Page;
  links: Links;
  meta: PageMeta & { range_truncated?: boolean };
}

/**
 * `asItems` is given only for JSON:API, and translates the request's attribute names into column names. With it, or
 * with any `page[…]` parameter, links are written as JSON:API's cursor profile has them.
 */
export async function readLinkedPage(
  context: Context,
  name: string,
  query: Query,
  endpoint: string,
  style: LinkStyle,
  asItems?: (request: PageRequest) => PageRequest,
): Promise<LinkedPage> {
  const bracketed = !!asItems || query.inputs.some((input) => input.name.startsWith("page["));
  const request = parsePageRequest(query);
  const range = request.place?.kind === "between" && request.place.after && request.place.before;
  if (range && request.until)
    throw invalid(request.until, "it cannot go with a range, which has an end of its own.");
  const { maxLimit } = context.settings;
  const place: LinkStyle["place"] = ({ cursor, page: number }, rel) => ({
    "page[number]": number,
    "page[after]": rel === "next" ? cursor : undefined,
    // A walk by `next` stays within its range.
    "page[before]": rel !== "next" ? cursor : range ? range.value : undefined,
  });
  const linksTo = linkBuilder(endpoint, query, bracketed ? { ...style, place } : style);
  const page = await readPage(
    context,
    name,
    extend(asItems?.(request) ?? request, {
      limit: parseSize(query, maxLimit) ?? request.limit ?? (range ? maxLimit : undefined),
      linksBetween: bracketed,
      ...(asItems && { includeCursors: true, includeKey: true }),
    }),
  );
  const links = linksTo(page.linkTargets);
  return {
    page,
    links,
    meta: { ...metaOf(page), ...(range && { range_truncated: links.next !== null }) },
  };
}

function parseSize(query: Query, maxSize: number): number | undefined {
  const [input, size, conflicting] = [
    query.input("page[size]"),
    query.get("page[size]"),
    query.input("limit"),
  ];
  if (!input) return undefined;
  if (conflicting) throw invalid(conflicting, `it cannot go with ${input.parameter}.`);
  if (size! <= maxSize) return size;
  const { message, details } = invalid(input, `must be ${maxSize} or less.`);
  throw new Failure("invalid", message, { ...details, maxSize });
}
