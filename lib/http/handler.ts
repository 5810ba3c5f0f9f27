import { closedQueues } from "@/lib/db/execution/queues";
import { extend } from "@/lib/shared/extend";
import type { Context, ServedDatabase } from "@/lib/tables/context/context";
import { decodeName, tableUrl } from "./request/addresses";
import { baseOf } from "./request/origin";
import { Query } from "./request/query";
import { problemReply } from "./response/problems";
import { toResponse, type Reply } from "./response/reply";
import { getRuntime } from "./runtime";

/** A request, parsed as far as every route needs. An endpoint parses its own parameters from `query`. */
export interface ApiRequest {
  context: Context;
  query: Query;
  /** What links begin with. */
  base: string;
  /** The `{name}` in `/api/tables/{name}`, decoded. */
  name: string;
  /** The URL that the routes of this table lie under. */
  url: string;
  request: Request;
  path: string;
}

export type Endpoint = (call: ApiRequest) => Promise<Reply>;

export function apiRequestOf(
  served: ServedDatabase,
  request: Request,
  url: URL,
): Omit<ApiRequest, "name" | "url"> {
  return {
    context: extend(served, { signal: request.signal }),
    query: new Query(url.searchParams, served.settings.paramNames, served.settings.unreadParams),
    base: baseOf(request, served.settings),
    request,
    path: url.pathname,
  };
}

/** The header in which the middleware says whether another site caused this request. */
export const CROSS_SITE_HEADER = "x-rowseek-from-elsewhere";

const NO_SLOW_WORK = {
  queues: closedQueues(
    "This may be slow, and another site cannot start it. Open the address yourself.",
  ),
  indexer: undefined,
};

/** Answers a request. Every error becomes a problem response. */
export async function respond(
  endpoint: Endpoint,
  open: ServedDatabase,
  request: Request,
): Promise<Response> {
  const served =
    request.headers.get(CROSS_SITE_HEADER) === "true" ? { ...open, ...NO_SLOW_WORK } : open;
  const url = new URL(request.url);
  let reply: Reply;
  try {
    const name = decodeName(url.pathname.split("/")[3] ?? "");
    const call = apiRequestOf(served, request, url);
    reply = await endpoint(extend(call, { name, url: tableUrl(call.base, name) }));
  } catch (error) {
    reply = problemReply(error, url.pathname, request.headers.get("accept"));
  }
  return toResponse(reply, request);
}

/** A Next.js route handler over the database that the command opened. */
export function route(endpoint: Endpoint): (request: Request) => Promise<Response> {
  return (request) => respond(endpoint, getRuntime().served, request);
}
