import { findLandmarks } from "../tables/landmarks";
import type { Call } from "./handler";
import { ndjsonResponse } from "./ndjson";
import { parseWholeList } from "./page-params";
import type { Reply } from "./responses";

export async function getLandmarks({ context, query, name }: Call): Promise<Reply> {
  const request = {
    ...parseWholeList(query),
    stride: query.get("stride"),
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
