/** A list whose keys and order come from a search engine, and whose rows come from the table. */
import type { Row, RowQuery } from "@/lib/db/dialect/row-query";
import { plainTerm } from "@/lib/paging/order";
import { START, type Place } from "@/lib/paging/place";
import { scanPlan } from "@/lib/paging/plan";
import { computedColumn, type Column, type Table } from "@/lib/schema/table";
import { openResults } from "@/lib/search-engines/open";
import type { Hit, HitPosition, SearchResults } from "@/lib/search-engines/types";
import { digestOf } from "@/lib/shared/digest";
import { invalid } from "@/lib/shared/failure";
import { searchSetupOf } from "../../catalog/search-setup";
import { columnLimits, seekLimits, type Context } from "../../context/context";
import { identityOf, type SearchRequest } from "../../context/selection";
import { listOf, queryFrom, type List, type ListRequest } from "../../list/list";

export type HitList = List & { results: SearchResults };

/** A row, and the hit that led to it. */
export interface HitRow extends Row {
  hit: Hit;
}

const BATCH = 1000;
const MIN_BATCH = 10;

/**
 * Opens the list of a search engine's hits. Returns null unless the request has a search and the table has an engine.
 */
export async function openHits(
  context: Context,
  table: Table,
  request: ListRequest,
): Promise<HitList | null> {
  const { search } = request;
  const setup = search && searchSetupOf(context, table);
  if (!search || setup?.method !== "engine") return null;
  const clash = request.sort?.input ?? request.filters[0]?.inputs[0];
  if (clash)
    throw invalid(
      clash,
      "it cannot go with q on this table, since the search engine chooses the rows and their order.",
    );

  const { timeoutMs, signal } = seekLimits(context);
  const results = await openResults({
    ...search,
    ...setup,
    key: table.key[0]!.name,
    timeoutMs,
    signal,
  });
  // This digest goes into the order's column names, and so ties a cursor to this search.
  const tie = digestOf(
    identityOf({ ...request, search: { ...search, anyAccent: false } }) + results.paging,
  );
  const order = [0, 1].map((i) => plainTerm(computedColumn(`${tie}.${i}`), false, false));
  return {
    table,
    order,
    results,
    plan: scanPlan(order, []),
    indexed: false,
    advice: null,
    filters: [],
    userValues: [],
    identity: tie,
  };
}

/** Yields the hits on one side of a place, nearest first, in batches that grow from `size`. */
export async function* hitsFrom(
  { results }: HitList,
  place: Place,
  backward: boolean,
  size = BATCH,
): AsyncGenerator<Hit[]> {
  const away = (place.side === "before") === backward;
  if (place.values.length === 0 && away) return;
  let beyond = place.values.length > 0 ? (place.values as HitPosition) : null;
  // An engine can only continue after a hit. To include this one, the read starts from its neighbour.
  if (beyond && !away) beyond = (await results.read(beyond, !backward, 1))[0]?.position ?? null;
  for (; ; size = Math.min(Math.max(2 * size, MIN_BATCH), BATCH)) {
    const hits = await results.read(beyond, backward, size);
    if (hits.length > 0) yield hits;
    if (hits.length < size) return;
    beyond = hits.at(-1)!.position;
  }
}

/** Makes the query for the hits' rows, in the hits' order. */
export function queryFor(
  context: Context,
  { table }: HitList,
  hits: Hit[],
  fields: Column[],
): RowQuery {
  const { table: subquery, leading } = context.database.search.selectByKeys(
    table,
    hits.map(({ key }) => key),
  );
  const order = [plainTerm(leading[0]!, false, context.database.nullsHigh)];
  const list = listOf(context, subquery, order, { filters: [], userValues: [], identity: "" });
  return {
    ...queryFrom(list, START, false),
    fields,
    limit: hits.length,
    extra: { column: leading[0]! },
  };
}

/** Reads the hits' rows from the table. A hit whose row is gone is left out. */
export async function rowsFor(
  context: Context,
  list: HitList,
  hits: Hit[],
  shown: Pick<RowQuery, "fields" | "truncate">,
): Promise<HitRow[]> {
  if (hits.length === 0) return [];
  const query = { ...queryFor(context, list, hits, shown.fields), truncate: shown.truncate };
  const rows = await context.database.rows.read(
    query,
    columnLimits(context, list.table, list.table.key[0]!),
  );
  return rows.map((row) => {
    const hit = hits[row.extra]!;
    return { ...row, hit, values: () => hit.position };
  });
}

/** Refuses a search with more hits than the engine's result window gives, for work that needs all of them. */
export async function refuseBeyondWindow(
  { results }: HitList,
  { input }: SearchRequest,
): Promise<void> {
  if (
    results.window === Infinity ||
    (await results.total({ upTo: results.window })).count < results.window
  )
    return;
  throw invalid(
    input,
    `the search engine gives only its first ${results.window} hits, and this search may have more. Add a word.`,
  );
}

export const NO_FIELDS = { fields: [], truncate: undefined };
