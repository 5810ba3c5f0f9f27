import { readFacets } from "../tables/facets";
import { parseSelection } from "./filter-params";
import type { Call } from "./handler";
import { listBody } from "./page-body";
import { parseColumn } from "./page-params";
import { jsonReply, type Reply } from "./responses";

export async function getFacets({ context, query, name }: Call): Promise<Reply> {
  const { facets, ...meta } = await readFacets(context, name, {
    ...parseSelection(query),
    column: parseColumn(query),
    limit: query.get("limit"),
  });
  const data = facets.map(({ json, count }) => `${json.slice(0, -1)},"count":${count}}`);
  return jsonReply(listBody('{"data":[', data, `],"meta":${JSON.stringify(meta)}}`));
}
