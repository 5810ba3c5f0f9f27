/** A list whose keys and order come from a search engine, and whose rows come from the table. */
import type { Row, RowQuery } from "../db/types";
import { digestOf } from "../digest";
import { openResults } from "../engines/open";
import type { Hit, HitPosition, Results } from "../engines/types";
import { invalid } from "../failure";
import { plainTerm } from "../paging/order";
import { START, type Place } from "../paging/place";
import { scanPlan } from "../paging/plan";
import { madeUpColumn, type Column, type Table } from "../paging/table";
import { listOf, queryFrom, type List, type ListRequest } from "./list";
import { searchSetupOf } from "./search";
import { identityOf, type SearchRequest } from "./selection";
import { columnBudget, queryBudget, type Context } from "./source";
import type { WindowRequest } from "./window";

export type HitList = List & { results: Results };

/** A row, and the hit that led to it. */
export interface HitRow extends Row {
  hit: Hit;
}

const BATCH = 1000;
const LEAST_BATCH = 10;

/** Null unless the request has a search, and the table an engine. */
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

  const { timeoutMs, signal } = queryBudget(context);
  const results = await openResults({
    ...search,
    ...setup,
    key: table.key[0]!.name,
    timeoutMs,
    signal,
  });
  // The columns' names tie a cursor to this search.
  const tie = digestOf(identityOf(request) + results.paging);
  const order = [0, 1].map((i) => plainTerm(madeUpColumn(`${tie}.${i}`), false, false));
  return {
    table,
    order,
    results,
    plan: scanPlan(order),
    advice: null,
    filters: [],
    suspects: [],
    identity: tie,
  };
}

/** The hits on one side of a place, nearest first, in batches that grow from `size`. */
export async function* hitsFrom(
  { results }: HitList,
  place: Place,
  backward: boolean,
  size = BATCH,
): AsyncGenerator<Hit[]> {
  const away = (place.side === "before") === backward;
  if (place.values.length === 0 && away) return;
  let beyond = place.values.length > 0 ? (place.values as HitPosition) : null;
  // An engine goes on only from beyond a hit. To include this one, start from its neighbour.
  if (beyond && !away) beyond = (await results.read(beyond, !backward, 1))[0]?.position ?? null;
  for (; ; size = Math.min(Math.max(2 * size, LEAST_BATCH), BATCH)) {
    const hits = await results.read(beyond, backward, size);
    if (hits.length > 0) yield hits;
    if (hits.length < size) return;
    beyond = hits.at(-1)!.position;
  }
}

/** The query for the hits' rows, in the hits' order. */
export function queryFor(
  context: Context,
  { table }: HitList,
  hits: Hit[],
  fields: Column[],
): RowQuery {
  const { table: derived, leading } = context.database.search.withKeys(
    table,
    hits.map(({ key }) => key),
  );
  const order = [plainTerm(leading[0]!, false, context.database.nullsHigh)];
  const list = listOf(context, derived, order, { filters: [], suspects: [], identity: "" });
  return { ...queryFrom(list, START, false), fields, limit: hits.length };
}

/** A hit whose row is gone is left out. */
export async function rowsFor(
  context: Context,
  list: HitList,
  hits: Hit[],
  shown: Pick<WindowRequest, "fields" | "truncate">,
): Promise<HitRow[]> {
  if (hits.length === 0) return [];
  const query = { ...queryFor(context, list, hits, shown.fields), truncate: shown.truncate };
  const rows = await context.database.rows.read(
    query,
    columnBudget(context, list.table, list.table.key[0]!),
  );
  return rows.map((row) => {
    // A dialect may put a letter before a number.
    const hit = hits[Number(/\d+/.exec(row.values()[0]!)![0])]!;
    return { ...row, hit, values: () => hit.position };
  });
}

/** For work that must have every hit or none. */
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
