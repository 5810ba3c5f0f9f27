import { readSample } from "../tables/sampling";
import { parseSelection } from "./filter-params";
import type { Call } from "./handler";
import { parseFields } from "./page-params";
import { wholeNumber } from "./query";
import { jsonResponse } from "./responses";

const DEFAULT_SIZE = 10;

export async function getSample({ context, query, name }: Call): Promise<Response> {
  const size = query.value("n", wholeNumber(1, context.settings.maxLimit)) ?? DEFAULT_SIZE;
  const rows = await readSample(context, name, {
    ...parseSelection(query),
    fields: parseFields(query),
    size,
  });
  return jsonResponse(`{"data":[${rows.join(",")}]}`, { "cache-control": "no-store" });
}
