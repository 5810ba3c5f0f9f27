import { stringifyExact } from "@/lib/shared/json";
import { readSummary } from "@/lib/tables/features/summary/summary";
import type { ApiRequest } from "../handler";
import { parseSelection } from "../request/filter-params";
import { parseColumn } from "../request/page-params";
import { jsonReply, type Reply } from "../response/reply";

export async function getSummary({ context, query, name }: ApiRequest): Promise<Reply> {
  const data = await readSummary(context, name, {
    ...parseSelection(query),
    column: parseColumn(query),
    zone: query.get("tz") ?? "UTC",
  });
  return jsonReply(stringifyExact({ data }));
}
