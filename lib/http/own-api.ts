/** Lets pages that render on the server ask the public API, without a trip through the network. */
import { type RawResponse, toRaw } from "../client/api";
import { getRuntime } from "../runtime";
import { type Endpoint, respond } from "./handler";

export async function askOwnApi(
  endpoint: Endpoint,
  path: string,
  signal?: AbortSignal,
): Promise<RawResponse> {
  const response = await respond(
    endpoint,
    getRuntime().source,
    new Request(`http://localhost${path}`, { signal }),
  );
  return toRaw(response);
}
