import { OptionError } from "../config/options";
import type { PrismaLike } from "../db/prisma-like";
import { isFailure } from "../failure";
import { callOf } from "../http/handler";
import { readLinkedPage } from "../http/linked-page";
import { pageBody } from "../http/page-body";
import { problemReply } from "../http/problems";
import { toResponse, type Reply } from "../http/responses";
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
    const url = new URL(request.url);
    let reply: Reply;
    try {
      const call = callOf(await sourceOf(prisma, settings), request, url);
      const origin = url.protocol === "https:" ? call.base.replace(/^http:/, "https:") : call.base;
      reply = await answerRows(
        { ...call, name: table, context: { ...call.context, scope } },
        ...linksOf(options.links, { origin, path: url.pathname }),
      );
    } catch (error) {
      if (isOwnFault(error)) throw asOptionError(error, table);
      reply = problemReply(error, url.pathname, request.headers.get("accept"));
    }
    return toResponse(reply, request);
  };
}

/** Options that do not fit the table are the program's fault, and no business of its client's. */
function isOwnFault(error: unknown): boolean {
  return (
    error instanceof OptionError ||
    (isFailure(error) && !!error.details.parameter?.startsWith("where."))
  );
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
    return JSON.parse(pageBody(page.rows, links, meta).toString()) as Page<Row>;
  } catch (error) {
    throw asOptionError(error, table);
  }
}
