import { readSample } from "../tables/sampling";
import { parseSelection } from "./filter-params";
import type { Call } from "./handler";
import { listBody } from "./page-body";
import { parseFields } from "./page-params";
import { jsonReply, type Reply } from "./responses";
import { wholeNumber } from "./values";

const DEFAULT_SIZE = 10;

export async function getSample({ context, query, name }: Call): Promise<Reply> {
  const size = query.value("n", wholeNumber(1, context.settings.maxLimit)) ?? DEFAULT_SIZE;
  const rows = await readSample(context, name, {
    ...parseSelection(query),
    fields: parseFields(query),
    size,
  });
  return jsonReply(listBody('{"data":[', rows, "]}"), { "cache-control": "no-store" });
}
