import { Failure } from "../failure";
import { formatTableName, type TableName } from "../names";
import { getRuntime } from "../runtime";
import type { Context, Source } from "../tables/source";
import { baseOf } from "./origin";
import { encode, Query } from "./query";
import { problemResponse } from "./responses";

/** A request, parsed as far as every route needs it. */
export interface Call {
  context: Context;
  query: Query;
  /** What links begin with. */
  base: string;
  /** The `{name}` in `/api/tables/{name}`, decoded. */
  name: string;
}

export type Endpoint = (call: Call) => Promise<Response>;

/** Answers a request. Every error becomes a problem response. */
export async function respond(
  endpoint: Endpoint,
  source: Source,
  request: Request,
): Promise<Response> {
  try {
    const url = new URL(request.url);
    const response = await endpoint({
      context: { ...source, signal: request.signal },
      query: new Query(url.searchParams),
      base: baseOf(request, source.settings),
      name: decodeName(url.pathname.split("/")[3] ?? ""),
    });
    if (request.method !== "HEAD") return response;
    // A stream that nobody reads would hold its snapshot.
    await response.body?.cancel();
    return new Response(null, response);
  } catch (error) {
    return problemResponse(error);
  }
}

/** A Next.js route handler over the database that the command opened. */
export function route(endpoint: Endpoint): (request: Request) => Promise<Response> {
  return (request) => respond(endpoint, getRuntime().source, request);
}

export function tableUrl(base: string, name: TableName | string): string {
  return `${base}/api/tables/${encode(typeof name === "string" ? name : formatTableName(name))}`;
}

export function decodeName(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Failure("invalid", "The path is not valid percent-encoding.", {
      parameter: "name",
      value: segment,
    });
  }
}
