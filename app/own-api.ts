/** Lets pages that render on the server ask the public API, without a trip through the network. */
import { toRaw, type RawResponse } from "@/lib/client/responses";
import { FROM_ELSEWHERE, respond, type Endpoint } from "@/lib/http/handler";
import { getRuntime } from "@/lib/runtime";
import { getSite } from "@/lib/site";
import { headers } from "next/headers";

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
