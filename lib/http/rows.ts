import { tableUrl } from "./addresses";
import type { Call } from "./handler";
import { readLinkedPage } from "./linked-page";
import type { LinkStyle } from "./links";
import { wantsJsonApi } from "./negotiation";
import { listBody, pageBody } from "./page-body";
import { pagingHeaders } from "./paging-headers";
import { jsonReply, type Reply } from "./responses";
import { answerJsonApi } from "./styles/json-api";

export function getRows(call: Call): Promise<Reply> {
  return answerRows(call, `${tableUrl(call.base, call.name)}/rows`);
}

/** A page, with links to `endpoint`. */
export async function answerRows(
  call: Call,
  endpoint: string,
  style: LinkStyle = {},
): Promise<Reply> {
  const { context, name, request } = call;
  if (wantsJsonApi(request.headers.get("accept"))) return answerJsonApi(call, endpoint, style);
  const envelope = call.query.get("envelope") ?? true;
  const { page, links, meta } = await readLinkedPage(context, name, call.query, endpoint, style);
  return jsonReply(
    envelope ? pageBody(page.rows, links, meta) : listBody("[", page.rows, "]"),
    pagingHeaders({ links, meta }, context.settings.headerNames),
  );
}
