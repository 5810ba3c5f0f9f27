/** Lets pages that render on the server ask the public API, without a trip through the network. */
import { headers } from "next/headers";
import { toRaw, type RawResponse } from "../client/api";
import { getSite } from "../client/site";
import { getRuntime } from "../runtime";
import { FROM_ELSEWHERE, respond, type Endpoint } from "./handler";

export async function askOwnApi(
  endpoint: Endpoint,
  path: string,
  signal?: AbortSignal,
): Promise<RawResponse> {
  const response = await respond(
    endpoint,
    getRuntime().source,
    new Request(`http://localhost${path.slice(getSite().prefix.length)}`, {
      signal,
      headers: { [FROM_ELSEWHERE]: (await headers()).get(FROM_ELSEWHERE) ?? "" },
    }),
  );
  return toRaw(response);
}
