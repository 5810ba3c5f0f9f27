import { parseExact, stringifyExact } from "../../json";
import type { Page } from "../../tables/rows";
import type { Call } from "../handler";
import { readLinkedPage } from "../linked-page";
import type { LinkStyle } from "../links";
import { CURSOR_PROFILE, JSON_API } from "../negotiation";
import { pageBody } from "../page-body";
import { pagingHeaders } from "../paging-headers";
import { jsonReply, type Reply } from "../responses";

/** JSON:API, with its cursor pagination profile. */

export async function answerJsonApi(
  call: Call,
  endpoint: string,
  style: LinkStyle,
): Promise<Reply> {
  const { context, name, request } = call;
  const query = call.query.withNames(
    call.query.inputs.some((input) => input.name === `fields[${name}]`)
      ? { fields: `fields[${name}]` }
      : {},
  );
  query.refuse(/^(include|truncate|envelope)$/);
  const { page, links, meta } = await readLinkedPage(context, name, query, endpoint, style, true);
  const items = page.rows.map((json, i) => {
    const values = parseExact(json) as Record<string, unknown>;
    const cursor = page.cursors![i]!;
    return stringifyExact({
      type: name,
      id: idOf(page.key.map((column) => values[column])) ?? cursor,
      attributes: attributesOf(values, page),
      meta: { page: { cursor } },
    });
  });
  const { indexed, advice, search, total, range_truncated: rangeTruncated } = meta;
  // Clients of JSON:API 1.0 refuse a media type with a parameter.
  const profile = /\bprofile=/i.test(request.headers.get("accept")!)
    ? `; profile="${CURSOR_PROFILE}"`
    : "";
  return jsonReply(
    pageBody(items, links, {
      page: { total, rangeTruncated },
      indexed,
      advice,
      search,
      ended_early: meta.ended_early,
    }),
    {
      ...pagingHeaders({ links, meta }, context.settings.headerNames),
      "content-type": JSON_API + profile,
    },
  );
}

function idOf(key: unknown[]): string | undefined {
  if (key.length === 0) return undefined;
  return key.length === 1 && typeof key[0] === "string"
    ? key[0]
    : stringifyExact(key.length === 1 ? key[0] : key);
}

/** No attribute may be called `id` or `type`. */
function attributesOf(values: Record<string, unknown>, { key, fields }: Page): object {
  const isId = (column: string): boolean => column === "id" && key.join() === "id";
  const free = (column: string): string =>
    fields.includes(column) ? free(`${column}_value`) : column;
  return Object.fromEntries(
    fields
      .filter((column) => !isId(column))
      .map((column) => [/^(id|type)$/.test(column) ? free(column) : column, values[column]]),
  );
}
