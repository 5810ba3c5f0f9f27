/** The crate list of crates.io, which is what `cargo search` asks. */
import { parseSort } from "@/lib/schema/names";
import { invalid } from "@/lib/shared/failure";
import { describeTable } from "@/lib/tables/catalog/describe";
import type { Filter, Selection } from "@/lib/tables/context/selection";
import { readCount } from "@/lib/tables/features/count/count";
import { readPage } from "@/lib/tables/page/read-page";
import type { PlaceRequest } from "@/lib/tables/page/start";
import type { ApiRequest } from "../handler";
import { parseSearch } from "../request/filter-params";
import { parseInput, Query } from "../request/query";
import { oneOf, text, wholeNumber } from "../request/values";
import { linkBuilder } from "../response/links";
import { listBody } from "../response/page-body";
import { jsonReply, type Reply } from "../response/reply";
import { fieldsOf, typedRows, type Shape } from "./typed-rows";

const TABLE = "crates";
const SHAPE: Shape = {
  id: "number",
  name: "text",
  description: "text",
  max_version: "text",
  downloads: "number",
  recent_downloads: "number",
  created_at: "time",
  updated_at: "time",
};
const SORTS = {
  alphabetical: "name",
  downloads: "-downloads,-id",
  "recent-downloads": "-recent_downloads,-id",
  "recent-updates": "-updated_at,-id",
  new: "-created_at,-id",
  relevance: "name",
};
const DEFAULT_SIZE = 10;
const MAX_SIZE = 100;
const MAX_PAGES = 200;
/** Every page must carry a total, so a walk shares one count. */
const TOTAL_SECONDS = 60;

export async function getCrates(call: ApiRequest): Promise<Reply> {
  const query = new Query(new URL(call.request.url).searchParams, { cursor: "seek" });
  query.refuse(/^(category|keyword|all_keywords|user_id|team_id|following)$/);
  const { settings } = call.context;
  const context = {
    ...call.context,
    settings: { ...settings, maxLimit: MAX_SIZE, maxPages: Math.min(settings.maxPages, MAX_PAGES) },
  };
  const selection = selectionOf(query);
  const { search } = selection;
  const by =
    query.value("sort", oneOf(Object.keys(SORTS) as (keyof typeof SORTS)[])) ?? "relevance";
  const place = placeOf(query);
  const page = await readPage(context, TABLE, {
    ...selection,
    search:
      search && SORTS[by] === "name"
        ? { ...search, exact: { column: "name", text: search.words.join(" ") } }
        : search,
    sort:
      search && by === "relevance"
        ? undefined
        : { items: parseSort(SORTS[by]), input: { parameter: "sort", value: by } },
    nulls: by === "recent-downloads" ? "last" : undefined,
    fields: fieldsOf(SHAPE),
    limit: query.value("per_page", wholeNumber(1, MAX_SIZE)) ?? DEFAULT_SIZE,
    place,
  });
  const { count } = await readCount(context, TABLE, {
    ...selection,
    mode: "exact",
    maxAgeSeconds: TOTAL_SECONDS,
  });
  const { next, prev } = linkBuilder("", query)(page.linkTargets);
  const meta = { total: count, next_page: next, prev_page: place?.kind === "page" ? prev : null };
  return jsonReply(
    listBody('{"crates":[', typedRows(page, SHAPE), `],"meta":${JSON.stringify(meta)}}`),
  );
}

export async function getRegistryConfig({ context, base }: ApiRequest): Promise<Reply> {
  await describeTable(context, TABLE);
  const api = `${base}/compat/crates-io`;
  return jsonReply(JSON.stringify({ dl: `${api}/api/v1/crates`, api }));
}

function selectionOf(query: Query): Selection {
  const [q, letter] = [query.input("q"), query.input("letter")];
  const names = query.inputs.filter(({ name }) => name === "ids[]");
  const filters: Filter[] =
    names.length > 0 ? [{ column: { name: "name" }, op: "in", inputs: names }] : [];
  if (letter) {
    parseInput(letter, text.regex(/^[\p{L}\p{N}]$/u, "must be one letter"));
    filters.push({ column: { name: "name" }, op: "starts_with", inputs: [letter] });
  }
  // Cargo joins its words with a plus, and then percent-encodes that.
  return {
    filters,
    search: parseSearch(q && { ...q, value: q.value.replaceAll("+", " ") }, false),
  };
}

function placeOf(query: Query): PlaceRequest | undefined {
  const [seek, page] = [query.input("cursor"), query.input("page")];
  if (seek && page) throw invalid(page, "it cannot go with seek, since each names a place.");
  return page
    ? { kind: "page", number: query.get("page")!, input: page }
    : seek && { kind: "cursor", input: seek };
}
