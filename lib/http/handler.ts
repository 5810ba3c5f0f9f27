import { closedLanes } from "../db/lanes";
import { getRuntime } from "../runtime";
import type { Context, Source } from "../tables/source";
import { decodeName } from "./addresses";
import { baseOf } from "./origin";
import { problemReply } from "./problems";
import { Query } from "./query";
import { toResponse, type Reply } from "./responses";

/** A request, parsed as far as every route needs it. */
export interface Call {
  context: Context;
  query: Query;
  /** What links begin with. */
  base: string;
  /** The `{name}` in `/api/tables/{name}`, decoded. */
  name: string;
  request: Request;
  path: string;
}

export type Endpoint = (call: Call) => Promise<Reply>;

export function callOf(source: Source, request: Request, url: URL): Omit<Call, "name"> {
  return {
    context: { ...source, signal: request.signal },
    query: new Query(url.searchParams, source.settings.paramNames),
    base: baseOf(request, source.settings),
    request,
    path: url.pathname,
  };
}

/** Set by the server on every request: whether another site brought it about. */
export const FROM_ELSEWHERE = "x-rowseek-from-elsewhere";

const NO_SLOW_WORK = {
  lanes: closedLanes(
    "This may be slow, and another site cannot start it. Open the address yourself.",
  ),
  indexer: undefined,
};

/** Answers a request. Every error becomes a problem response. */
export async function respond(
  endpoint: Endpoint,
  open: Source,
  request: Request,
): Promise<Response> {
  const source =
    request.headers.get(FROM_ELSEWHERE) === "true" ? { ...open, ...NO_SLOW_WORK } : open;
  const url = new URL(request.url);
  let reply: Reply;
  try {
    const name = decodeName(url.pathname.split("/")[3] ?? "");
    reply = await endpoint({ ...callOf(source, request, url), name });
  } catch (error) {
    reply = problemReply(error, url.pathname, request.headers.get("accept"));
  }
  return toResponse(reply, request);
}

/** A Next.js route handler over the database that the command opened. */
export function route(endpoint: Endpoint): (request: Request) => Promise<Response> {
  return (request) => respond(endpoint, getRuntime().source, request);
}
