import { COUNT_MODES, readCount } from "../tables/count";
import { parseSelection } from "./filter-params";
import type { Call } from "./handler";
import { oneOf, wholeNumber } from "./query";
import { dataResponse } from "./responses";

export async function getCount({ context, query, name }: Call): Promise<Response> {
  const { count, exact, method, countedAt, atLeast } = await readCount(context, name, {
    ...parseSelection(query),
    mode: query.value("mode", oneOf(COUNT_MODES)) ?? "exact",
    upTo: query.value("up_to", wholeNumber(1)),
    maxAgeSeconds: query.value("max_age", wholeNumber(0)),
  });
  return dataResponse({
    count,
    exact,
    counted_at: countedAt,
    method,
    at_least: atLeast || undefined,
  });
}
