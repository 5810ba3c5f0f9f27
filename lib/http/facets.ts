import { readFacets } from "../tables/facets";
import { parseSelection } from "./filter-params";
import type { Call } from "./handler";
import { parseColumn } from "./page-params";
import { wholeNumber } from "./query";
import { jsonResponse } from "./responses";

export async function getFacets({ context, query, name }: Call): Promise<Response> {
  const { facets, ...meta } = await readFacets(context, name, {
    ...parseSelection(query),
    column: parseColumn(query),
    limit: query.value("limit", wholeNumber(1)),
  });
  const data = facets.map(({ json, count }) => `${json.slice(0, -1)},"count":${count}}`);
  return jsonResponse(`{"data":[${data.join(",")}],"meta":${JSON.stringify(meta)}}`);
}
