import { findLandmarks } from "../tables/landmarks";
import type { Call } from "./handler";
import { ndjsonResponse } from "./ndjson";
import { parseWholeList } from "./page-params";
import { wholeNumber } from "./query";

const MAX_STRIDE = 1_000_000_000;

export async function getLandmarks({ context, query, name }: Call): Promise<Response> {
  const request = {
    ...parseWholeList(query),
    stride: query.value("stride", wholeNumber(1, MAX_STRIDE)),
  };
  return ndjsonResponse(context.signal, async (send, signal) => {
    const { count, countedAt, atLeast } = await findLandmarks(
      { ...context, signal },
      name,
      request,
      send,
    );
    send({ count, counted_at: countedAt, at_least: atLeast || undefined });
  });
}
