import type { PrismaLike } from "../db/prisma-like";
import { answer, callOf } from "../http/handler";
import { readLinkedPage } from "../http/linked-page";
import { pageBody } from "../http/page-body";
import { answerRows } from "../http/rows";
import { asOptionError, linksOf, queryOf, settingsOf } from "./options";
import { sourceOf } from "./sources";
import type { HandlerOptions, Page, PageOptions, Params } from "./types";
import { scopeOf } from "./where";

/** A route handler that serves a table as Rowseek's own `rows` route does. */
export function createRowsHandler(
  prisma: PrismaLike,
  table: string,
  options: HandlerOptions = {},
): (request: Request) => Promise<Response> {
  const settings = settingsOf(options, table);
  const { where = {} } = options;
  return async (request) => {
    const scope = scopeOf(typeof where === "function" ? await where(request) : where);
    return answer(request, async (url) => {
      const source = await sourceOf(prisma, settings).catch((error: unknown) => {
        throw asOptionError(error, table);
      });
      const call = { ...callOf(source, request, url), name: table };
      const origin = url.protocol === "https:" ? call.base.replace(/^http:/, "https:") : call.base;
      return answerRows(
        { ...call, context: { ...call.context, scope } },
        ...linksOf(options.links, { origin, path: url.pathname }),
      );
    });
  };
}

/** One page, without HTTP. Its links are bare query strings unless `options.links` says more. */
export async function getPage<Row = Record<string, unknown>>(
  prisma: PrismaLike,
  table: string,
  params: Params = {},
  options: PageOptions = {},
): Promise<Page<Row>> {
  const settings = settingsOf(options, table);
  const scope = scopeOf(options.where ?? {});
  try {
    const context = { ...(await sourceOf(prisma, settings)), scope };
    const { page, links, meta } = await readLinkedPage(
      context,
      table,
      queryOf(params, settings),
      ...linksOf(options.links),
    );
    return JSON.parse(pageBody(page.rows, links, meta)) as Page<Row>;
  } catch (error) {
    throw asOptionError(error, table);
  }
}
