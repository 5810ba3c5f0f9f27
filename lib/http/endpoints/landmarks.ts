import { findLandmarks } from "@/lib/tables/features/jump/landmarks";
import type { ApiRequest } from "../handler";
import { parseWholeList } from "../request/page-params";
import { ndjsonResponse } from "../response/ndjson";
import type { Reply } from "../response/reply";

export async function getLandmarks({ context, query, name }: ApiRequest): Promise<Reply> {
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
