/** The lists of EDGI's web-monitoring API. */
import { Failure, invalid, isFailure, type Input } from "@/lib/shared/failure";
import { wireName } from "@/lib/shared/wire-names";
import type { Filter } from "@/lib/tables/context/selection";
import type { ListRequest } from "@/lib/tables/list/list";
import { readPage } from "@/lib/tables/page/read-page";
import type { PlaceRequest } from "@/lib/tables/page/start";
import type { ApiRequest, Endpoint } from "../handler";
import { decodeName } from "../request/addresses";
import { checkSort } from "../request/page-params";
import { parseInput, Query } from "../request/query";
import { text, wholeNumber } from "../request/values";
import { linkBuilder } from "../response/links";
import { metaOf, pageBody } from "../response/page-body";
import { pagingHeaders } from "../response/paging-headers";
import { jsonReply, type Reply } from "../response/reply";
import { fieldsOf, typedRows, type Shape } from "./typed-rows";

interface Resource {
  table: string;
  shape: Shape;
  sort: string;
  filters: Record<string, (input: Input) => Filter[]>;
}

const DEFAULT_SIZE = 100;
const MAX_SIZE = 10_000;
const PAGING = ["limit", "cursor", "sort", "include_total", "different"];

const boolean = text
  .regex(/^(t|true|1|f|false|0)$/i, "must be true or false")
  .transform((word) => /^[t1]/i.test(word));
const size = text
  .regex(/^-?\d+$/, "must be a whole number")
  .transform((digits) => Math.min(Math.max(Number(digits), 1), MAX_SIZE));

const equals =
  (column: string) =>
  (input: Input): Filter[] => [{ column: { name: column }, op: "eq", inputs: [input] }];

const VERSIONS: Resource = {
  table: "versions",
  shape: {
    uuid: "text",
    page_uuid: "text",
    capture_time: "time",
    created_at: "time",
    updated_at: "time",
    url: "text",
    title: "text",
    body_url: "text",
    body_hash: "text",
    source_type: "text",
    media_type: "text",
    status: "number",
    content_length: "number",
    different: "boolean",
  },
  sort: "capture_time",
  filters: {
    capture_time: timeRange,
    hash: equals("body_hash"),
    source_type: equals("source_type"),
  },
};

const PAGES: Resource = {
  table: "pages",
  shape: {
    uuid: "text",
    url: "text",
    title: "text",
    active: "boolean",
    status: "number",
    created_at: "time",
    updated_at: "time",
  },
  sort: "updated_at:desc",
  filters: {
    url: (input) => [
      { column: { name: "url" }, op: input.value.includes("*") ? "glob" : "eq", inputs: [input] },
    ],
    title: equals("title"),
    active: (input) => equals("active")({ ...input, value: String(parseInput(input, boolean)) }),
  },
};

export const getVersions: Endpoint = (call) => list(call, VERSIONS, []);

export const getPages: Endpoint = (call) => list(call, PAGES, []);

export async function getPageVersions(call: ApiRequest): Promise<Reply> {
  const uuid = { parameter: "uuid", value: decodeName(call.path.split("/").at(-2)!) };
  const found = await readPage(call.context, PAGES.table, {
    filters: equals("uuid")(uuid),
    fields: fieldsOf({ uuid: "text" }),
    limit: 1,
  }).catch((error: unknown) => {
    if (!isFailure(error, "invalid")) throw error;
  });
  if (!found?.rows.length) throw new Failure("not-found", "There is no page with this uuid.");
  return list(call, VERSIONS, equals("page_uuid")(uuid));
}

async function list(call: ApiRequest, resource: Resource, within: Filter[]): Promise<Reply> {
  const query = new Query(new URL(call.request.url).searchParams, {
    limit: "chunk_size",
    cursor: "chunk",
  });
  const filters = query.inputs.flatMap(({ name, parameter, value }) => {
    if (Object.hasOwn(resource.filters, name)) return resource.filters[name]!(query.input(name)!);
    // EDGI's own client sends `include_…=false` for the extras that it does not want.
    const unwanted = name.startsWith("include_") && boolean.safeParse(value).data === false;
    if (unwanted || (PAGING.includes(name) && wireName(query.names, name) === parameter)) return [];
    throw invalid({ parameter, value }, `${resource.table} cannot be filtered by this here.`);
  });
  const context = { ...call.context, settings: { ...call.context.settings, maxLimit: MAX_SIZE } };
  const page = await readPage(context, resource.table, {
    filters: [...within, ...filters],
    sort: sortOf(query.input("sort") ?? { parameter: "sort", value: resource.sort }),
    fields: fieldsOf(resource.shape),
    limit: query.value("limit", size) ?? DEFAULT_SIZE,
    place: placeOf(query.input("cursor")),
    includeTotal: query.value("include_total", boolean),
  });
  const links = linkBuilder(call.base + call.path, query, {
    place: (target) => ({ cursor: target.cursor ?? target.page }),
  })(page.linkTargets);
  return jsonReply(
    pageBody(typedRows(page, resource.shape), links, { total_results: page.total }),
    pagingHeaders({ links, meta: metaOf(page) }, context.settings.headerNames),
  );
}

function placeOf(input: Input | undefined): PlaceRequest | undefined {
  if (!input) return undefined;
  return /^\d+$/.test(input.value)
    ? { kind: "page", number: Math.max(parseInput(input, wholeNumber(0)), 1), input }
    : { kind: "cursor", input };
}

function sortOf(input: Input): ListRequest["sort"] {
  const items = input.value.split(",").map((item) => {
    const [, name, direction] = /^\s*([^:\s]+)(?::(asc|desc))?\s*$/i.exec(item) ?? [];
    if (!name) throw invalid(input, "write field:asc or field:desc, with commas between.");
    return { name, descending: direction?.toLowerCase() === "desc" };
  });
  return checkSort(items, input);
}

/** `A..B`, with both ends included and either one optional. */
function timeRange(input: Input): Filter[] {
  const ends = input.value.split("..");
  if (ends.length === 1) return equals("capture_time")(input);
  if (ends.length > 2 || ends.join("") === "")
    throw invalid(input, "write FROM..TO, with at least one of the two.");
  return ends.flatMap((value, i) =>
    value === ""
      ? []
      : {
          column: { name: "capture_time" },
          op: i === 0 ? "gte" : "lte",
          inputs: [{ ...input, value }],
        },
  );
}
