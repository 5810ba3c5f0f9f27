import { readSample } from "@/lib/tables/features/sample/sampling";
import type { ApiRequest } from "../handler";
import { parseSelection } from "../request/filter-params";
import { parseFields } from "../request/page-params";
import { wholeNumber } from "../request/values";
import { listBody } from "../response/page-body";
import { jsonReply, type Reply } from "../response/reply";

const DEFAULT_SIZE = 10;

export async function getSample({ context, query, name }: ApiRequest): Promise<Reply> {
  const size = query.value("n", wholeNumber(1, context.settings.maxLimit)) ?? DEFAULT_SIZE;
  const rows = await readSample(context, name, {
    ...parseSelection(query),
    fields: parseFields(query),
    size,
  });
  return jsonReply(listBody('{"data":[', rows, "]}"), { "cache-control": "no-store" });
}
