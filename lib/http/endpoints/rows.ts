import type { ApiRequest } from "../handler";
import { readLinkedPage } from "../linked-page";
import { refuseUnknownJsonApi, wantsJsonApi } from "../request/negotiation";
import type { LinkStyle } from "../response/links";
import { listBody, pageBody } from "../response/page-body";
import { pagingHeaders } from "../response/paging-headers";
import { jsonReply, type Reply } from "../response/reply";
import { answerJsonApi } from "../styles/json-api";

export function getRows(call: ApiRequest): Promise<Reply> {
  return answerRows(call, `${call.url}/rows`);
}

/** A page, with links to `endpoint`. */
export async function answerRows(
  call: ApiRequest,
  endpoint: string,
  style: LinkStyle = {},
): Promise<Reply> {
  const { context, name, request } = call;
  refuseUnknownJsonApi(request.headers.get("accept"));
  if (wantsJsonApi(request.headers.get("accept"))) return answerJsonApi(call, endpoint, style);
  const envelope = call.query.get("envelope") ?? true;
  const { page, links, meta } = await readLinkedPage(context, name, call.query, endpoint, style);
  const reply = jsonReply(
    envelope ? pageBody(page.rows, links, meta) : listBody("[", page.rows, "]"),
    pagingHeaders({ links, meta }, context.settings.headerNames),
  );
  reply.headersRepeatBody = envelope;
  return reply;
}
