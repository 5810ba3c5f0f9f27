import { readCount } from "../tables/count";
import { parseSelection } from "./filter-params";
import type { Call } from "./handler";
import { dataReply, type Reply } from "./responses";

export async function getCount({ context, query, name }: Call): Promise<Reply> {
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
