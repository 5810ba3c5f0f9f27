/** Lets pages that render on the server ask the public API, without a trip through the network. */
import { toRaw, type RawResponse } from "../client/api";
import { getSite } from "../client/site";
import { getRuntime } from "../runtime";
import { respond, type Endpoint } from "./handler";

export async function askOwnApi(
  endpoint: Endpoint,
  path: string,
  signal?: AbortSignal,
): Promise<RawResponse> {
  const response = await respond(
    endpoint,
    getRuntime().source,
    new Request(`http://localhost${path.slice(getSite().prefix.length)}`, { signal }),
  );
  return toRaw(response);
}
