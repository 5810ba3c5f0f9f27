import { type Page, readPage } from "../tables/rows";
import { type Call, tableUrl } from "./handler";
import { buildLinks, linkHeader, type Links } from "./links";
import { parsePageRequest } from "./page-params";
import { flag } from "./query";
import { jsonResponse } from "./responses";

export async function getRows({ context, query, base, name }: Call): Promise<Response> {
  const request = parsePageRequest(query);
  const envelope = query.value("envelope", flag) ?? true;
  const page = await readPage(context, name, request);
  const links = buildLinks(`${tableUrl(base, name)}/rows`, query, page.neighbours);
  return jsonResponse(envelope ? pageBody(page, links) : rowsJson(page), pageHeaders(page, links));
}

function pageBody(page: Page, links: Links): string {
  const { limit, paging, indexed, advice, number, total, truncated, cursors, search } = page;
  const meta = {
    limit,
    paging,
    indexed,
    advice: advice ?? undefined,
    page: number,
    total: total?.rows,
    total_at_least: page.atLeast,
    search: search && { method: search.method, ranked: search.ranked, cut_off: search.cutOff },
    truncated,
    cursors,
  };
  return `{"data":${rowsJson(page)},"links":${JSON.stringify(links)},"meta":${JSON.stringify(meta)}}`;
}

function rowsJson({ rows }: Page): string {
  return `[${rows.join(",")}]`;
}

function pageHeaders({ limit, number, total }: Page, links: Links): Record<string, string> {
  const link = linkHeader(links);
  return {
    ...(link && { link }),
    "page-limit": String(limit),
    ...(number && { "current-page": String(number) }),
    ...(total && { "total-count": String(total.rows), "total-pages": String(total.pages) }),
  };
}
