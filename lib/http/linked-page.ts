import { Failure, invalid } from "../failure";
import { readPage, type Page } from "../tables/rows";
import type { Context } from "../tables/source";
import { buildLinks, type Links, type LinkStyle } from "./links";
import { metaOf, type PageMeta } from "./page-body";
import { parsePageRequest } from "./page-params";
import { Query } from "./query";

/** From a query to a page and its links, whatever the body is to look like. */

export interface LinkedPage {
  page: Page;
  links: Links;
  meta: PageMeta & { range_truncated?: boolean };
}

/** With `asItems`, or any `page[…]` parameter, links are written as JSON:API's cursor profile has them. */
export async function readLinkedPage(
  context: Context,
  name: string,
  query: Query,
  endpoint: string,
  style: LinkStyle,
  asItems = false,
): Promise<LinkedPage> {
  const bracketed = asItems || query.inputs.some((input) => input.name.startsWith("page["));
  const request = parsePageRequest(query);
  const range = request.place?.kind === "beside" && request.place.after && request.place.before;
  if (range && request.until)
    throw invalid(request.until, "it cannot go with a range, which has an end of its own.");
  const { maxLimit } = context.settings;
  const page = await readPage(context, name, {
    ...request,
    limit: parseSize(query, maxLimit) ?? request.limit ?? (range ? maxLimit : undefined),
    linksBetween: bracketed,
    ...(asItems && { includeCursors: true, includeKey: true }),
  });
  const place: LinkStyle["place"] = ({ cursor, page: number }, rel) => ({
    "page[number]": number,
    "page[after]": rel === "next" ? cursor : undefined,
    // A walk by `next` stays within its range.
    "page[before]": rel !== "next" ? cursor : range ? range.value : undefined,
  });
  const links = buildLinks(
    endpoint,
    query,
    page.neighbours,
    bracketed ? { ...style, place } : style,
  );
  return {
    page,
    links,
    meta: { ...metaOf(page), ...(range && { range_truncated: links.next !== null }) },
  };
}

function parseSize(query: Query, maxSize: number): number | undefined {
  const [input, size, rival] = [
    query.input("page[size]"),
    query.get("page[size]"),
    query.input("limit"),
  ];
  if (!input) return undefined;
  if (rival) throw invalid(rival, `it cannot go with ${input.parameter}.`);
  if (size! <= maxSize) return size;
  const { message, details } = invalid(input, `must be ${maxSize} or less.`);
  throw new Failure("invalid", message, { ...details, maxSize });
}
