import { z } from "zod";
import { readCount } from "../tables/count";
import { parseFilters } from "./filter-params";
import type { Call } from "./handler";
import { dataResponse } from "./responses";

export async function getCount({ context, query, name }: Call): Promise<Response> {
  query.refuse(/^(q|up_to|max_age)$/);
  query.value("mode", z.literal("exact", "must be exact"));
  const { count, exact, countedAt } = await readCount(context, name, parseFilters(query));
  return dataResponse({ count, exact, counted_at: countedAt });
}
