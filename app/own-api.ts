/** Lets pages that render on the server ask the public API, without a trip through the network. */
import { headers } from "next/headers";
import { toRaw, type RawResponse } from "@/lib/client/api/responses";
import { CROSS_SITE_HEADER, respond, type Endpoint } from "@/lib/http/handler";
import { getRuntime } from "@/lib/http/runtime";
import { getSite } from "@/lib/shared/site";

export async function askOwnApi(
  endpoint: Endpoint,
  path: string,
  signal?: AbortSignal,
): Promise<RawResponse> {
  const response = await respond(
    endpoint,
    getRuntime().served,
    new Request(`http://localhost${path.slice(getSite().prefix.length)}`, {
      signal,
      headers: { [CROSS_SITE_HEADER]: (await headers()).get(CROSS_SITE_HEADER) ?? "" },
    }),
  );
  return toRaw(response);
}
