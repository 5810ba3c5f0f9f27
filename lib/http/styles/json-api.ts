/** JSON:API, with its cursor pagination profile. */
import { stale } from "@/lib/db/execution/errors";
import type { ColumnName } from "@/lib/schema/names";
import type { Table } from "@/lib/schema/table";
import { parseExact, stringifyExact } from "@/lib/shared/json";
import { withTable } from "@/lib/tables/catalog/describe";
import type { PageRequest } from "@/lib/tables/page/types";
import type { ApiRequest } from "../handler";
import { readLinkedPage } from "../linked-page";
import { CURSOR_PROFILE, JSON_API } from "../request/negotiation";
import { checkSort } from "../request/page-params";
import type { LinkStyle } from "../response/links";
import { followMetaOf, pageBody } from "../response/page-body";
import { pagingHeaders } from "../response/paging-headers";
import { jsonReply, type Reply } from "../response/reply";
import { attributeNames, legalName } from "./member-names";

export function answerJsonApi(
  call: ApiRequest,
  endpoint: string,
  style: LinkStyle,
): Promise<Reply> {
  return withTable(call.context, call.name, (table) => answer(call, table, endpoint, style));
}

async function answer(
  call: ApiRequest,
  table: Table,
  endpoint: string,
  style: LinkStyle,
): Promise<Reply> {
  const { context, name, request } = call;
  const [type, attributes] = [legalName(name), attributeNames(table)];
  const fieldset = call.query.inputs.find((input) =>
    [`fields[${type}]`, `fields[${name}]`].includes(input.name),
  );
  const query = call.query.withNames(fieldset ? { fields: fieldset.name } : {});
  query.refuse(/^(include|truncate|envelope)$/);
  const { page, links, meta } = await readLinkedPage(
    context,
    name,
    query,
    endpoint,
    style,
    (asked) => inColumnNames(asked, attributes),
  );
  // The page may come from a newer description than the names do.
  const paths = page.fields.filter(
    (field) => !table.columns.some((column) => column.name === field),
  );
  if (paths.some((field) => !field.includes("."))) throw stale();
  const named = attributeNames(table, paths);
  const shown = page.fields.filter((column) => named.has(column));
  // A key that needs a tie-breaker may repeat, and an id may not.
  const key = table.key.some(({ tieBreaker }) => tieBreaker) ? [] : page.key;
  const items = page.rows.map((json, i) => {
    const values = parseExact(json) as Record<string, unknown>;
    const cursor = page.cursors![i]!;
    return stringifyExact({
      type,
      id: idOf(key.map((column) => values[column])) ?? cursor,
      attributes: Object.fromEntries(shown.map((column) => [named.get(column), values[column]])),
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
      as_of: meta.as_of,
      partial: meta.partial,
      scanned: meta.scanned,
      ...followMetaOf(page),
      labels:
        meta.labels &&
        Object.fromEntries(
          Object.entries(meta.labels).map(([field, labels]) => [named.get(field) ?? field, labels]),
        ),
    }),
    {
      ...pagingHeaders({ links, meta }, context.settings.headerNames),
      "content-type": JSON_API + profile,
    },
  );
}

/** Translates attribute names in a request into column names. An empty `fields` asks for no attributes. */
function inColumnNames(request: PageRequest, attributes: Map<string, string>): PageRequest {
  const { fields, sort, filters } = request;
  const columns = new Map([...attributes].map(([column, attribute]) => [attribute, column]));
  const columnOf = <T extends ColumnName>(given: T): T => ({
    ...given,
    name: columns.get(given.name) ?? given.name,
  });
  return {
    ...request,
    fields: fields && {
      ...fields,
      names: fields.input.value === "" ? [] : fields.names.map(columnOf),
    },
    sort: sort && checkSort(sort.items.map(columnOf), sort.input),
    filters: filters.map((filter) => ({ ...filter, column: columnOf(filter.column) })),
  };
}

/** Writes a key's values as an id. Returns undefined if one is NULL, which some databases allow in many rows' keys. */
function idOf(key: unknown[]): string | undefined {
  if (key.length === 0 || key.includes(null)) return undefined;
  return key.length === 1 && typeof key[0] === "string"
    ? key[0]
    : stringifyExact(key.length === 1 ? key[0] : key);
}
