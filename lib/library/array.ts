import { wholeNumber } from "@/lib/http/request/values";
import { linkBuilder } from "@/lib/http/response/links";
import { pageCount } from "@/lib/paging/series";
import { asOptionError, linksOf, queryOf, settingsOf } from "./options";
import type { Page, PagingOptions, Params } from "./types";

/** A numbered page of an array, by the parameters `page` and `limit`. */
export function pageOfArray<Item>(
  items: readonly Item[],
  params: Params = {},
  options: PagingOptions = {},
): Page<Item> {
  const settings = settingsOf(options);
  try {
    const query = queryOf(params, settings);
    const limit = Math.min(query.get("limit") ?? settings.limit, settings.maxLimit);
    const page = query.value("page", wholeNumber(1, settings.maxPages)) ?? 1;
    const last = Math.min(pageCount(items.length, limit), settings.maxPages);
    const linkTargets = {
      first: { page: 1 },
      prev: page > 1 ? { page: Math.min(page - 1, last) } : null,
      next: page < last ? { page: page + 1 } : null,
      last: { page: last },
    };
    const [endpoint, style] = linksOf(options.links);
    return {
      data: items.slice((page - 1) * limit, page * limit),
      links: linkBuilder(endpoint, query, style)(linkTargets),
      meta: { limit, paging: "offset", page, total: items.length },
    };
  } catch (error) {
    throw asOptionError(error);
  }
}
