import { readFacets } from "@/lib/tables/features/count/facets";
import type { ApiRequest } from "../handler";
import { parseSelection } from "../request/filter-params";
import { parseColumn } from "../request/page-params";
import { listBody } from "../response/page-body";
import { jsonReply, type Reply } from "../response/reply";

export async function getFacets({ context, query, name }: ApiRequest): Promise<Reply> {
  const { facets, ...meta } = await readFacets(context, name, {
    ...parseSelection(query),
    column: parseColumn(query),
    limit: query.get("limit"),
  });
  const data = facets.map(({ json, count }) => `${json.slice(0, -1)},"count":${count}}`);
  return jsonReply(listBody('{"data":[', data, `],"meta":${JSON.stringify(meta)}}`));
}
