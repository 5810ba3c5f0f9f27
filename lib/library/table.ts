import { OptionError } from "@/lib/config/options";
import type { PrismaLike } from "@/lib/db/prisma/client";
import { answerRows } from "@/lib/http/endpoints/rows";
import { apiRequestOf } from "@/lib/http/handler";
import { readLinkedPage } from "@/lib/http/linked-page";
import { pageBody } from "@/lib/http/response/page-body";
import { problemReply } from "@/lib/http/response/problems";
import { toResponse, type Reply } from "@/lib/http/response/reply";
import { isFailure } from "@/lib/shared/failure";
import { GIVEN_QUERY } from "@/lib/tables/catalog/queries";
import { hostDatabaseOf } from "./host-databases";
import { asOptionError, linksOf, queryOf, settingsOf } from "./options";
import { openRelations } from "./relations";
import type {
  HandlerOptions,
  Page,
  PageOptions,
  Params,
  RequestWhere,
  SqlFragment,
  Where,
} from "./types";
import { scopeOf } from "./where";

/** A route handler that serves a table or a SELECT as Rowseek's own `rows` route does. */
export function createRowsHandler(
  prisma: PrismaLike,
  source: string | SqlFragment | ((request: Request) => SqlFragment | Promise<SqlFragment>),
  options: HandlerOptions = {},
): (request: Request) => Promise<Response> {
  const table = typeof source === "string" ? source : GIVEN_QUERY;
  const settings = settingsOf(options, table);
  const { where = {} } = options;
  return async (request) => {
    const settle = (given: RequestWhere): Where | Promise<Where> =>
      typeof given === "function" ? given(request) : given;
    const scope = scopeOf(await settle(where));
    const relations = await openRelations(options.relations, settle);
    const query =
      typeof source === "function" ? checkFragment(await source(request)) : queryIn(source);
    const url = new URL(request.url);
    let reply: Reply;
    try {
      const call = apiRequestOf(await hostDatabaseOf(prisma, settings, !!query), request, url);
      const origin = url.protocol === "https:" ? call.base.replace(/^http:/, "https:") : call.base;
      reply = await answerRows(
        {
          ...call,
          name: table,
          url: url.pathname,
          context: { ...call.context, scope, relations, query },
        },
        ...linksOf(options.links, { origin, path: url.pathname }),
      );
    } catch (error) {
      if (isOwnFault(error)) throw asOptionError(error, table);
      reply = problemReply(error, url.pathname, request.headers.get("accept"));
    }
    return toResponse(reply, request);
  };
}

function queryIn(source: string | SqlFragment): SqlFragment | undefined {
  return typeof source === "string" ? undefined : checkFragment(source);
}

/** Plain text is refused, since an app that has pasted a caller's values into it is open to injection. */
function checkFragment(given: SqlFragment): SqlFragment {
  const { strings, values } = Object(given) as SqlFragment;
  if (!Array.isArray(strings) || !Array.isArray(values) || strings.length !== values.length + 1)
    throw new OptionError(
      "table",
      given,
      "must be a table's name, or a SELECT made with Prisma.sql.",
    );
  return { strings, values };
}

/** Whether the host app's options caused an error. That is thrown to the app, and not sent to its client. */
function isOwnFault(error: unknown): boolean {
  return (
    error instanceof OptionError ||
    (isFailure(error) && /^(where|relations)\./.test(error.details.parameter ?? ""))
  );
}

/** One page, without HTTP. Its links are bare query strings unless `options.links` says more. */
export async function getPage<Row = Record<string, unknown>>(
  prisma: PrismaLike,
  source: string | SqlFragment,
  params: Params = {},
  options: PageOptions = {},
): Promise<Page<Row>> {
  const [table, query] = [typeof source === "string" ? source : GIVEN_QUERY, queryIn(source)];
  const settings = settingsOf(options, table);
  const scope = scopeOf(options.where ?? {});
  const relations = await openRelations(options.relations, (where) => where);
  try {
    const context = {
      ...(await hostDatabaseOf(prisma, settings, !!query)),
      scope,
      relations,
      query,
    };
    const { page, links, meta } = await readLinkedPage(
      context,
      table,
      queryOf(params, settings),
      ...linksOf(options.links),
    );
    return JSON.parse(pageBody(page.rows, links, meta).toString()) as Page<Row>;
  } catch (error) {
    // Here the app itself is the caller, and may learn what is wrong with its SQL.
    if (query && isFailure(error, "unreadable") && error.details.logged)
      throw new OptionError("sql", source, error.details.logged);
    throw asOptionError(error, table);
  }
}
