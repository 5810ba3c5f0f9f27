import { readCount } from "@/lib/tables/features/count/count";
import type { ApiRequest } from "../handler";
import { parseSelection } from "../request/filter-params";
import { dataReply, type Reply } from "../response/reply";

export async function getCount({ context, query, name }: ApiRequest): Promise<Reply> {
  const { count, exact, method, countedAt, atLeast } = await readCount(context, name, {
    ...parseSelection(query),
    mode: query.get("mode") ?? "exact",
    upTo: query.get("up_to"),
    maxAgeSeconds: query.get("max_age"),
  });
  return dataReply({
    count,
    exact,
    counted_at: countedAt,
    method,
    at_least: atLeast || undefined,
  });
}
