import type { RowQuery } from "@/lib/db/dialect/row-query";
import type { StatementLimits } from "@/lib/db/dialect/runner";
import type { RankedTable } from "@/lib/db/features/search";
import { isCursorOf } from "@/lib/paging/cursor";
import {
  buildOrder,
  plainTerm,
  reverseOrder,
  type Nulls,
  type Order,
  type SortColumn,
} from "@/lib/paging/order";
import { mirror, type Place } from "@/lib/paging/place";
import {
  FEW_ROWS,
  givesOrder,
  idealIndex,
  planOrder,
  scanPlan,
  seeksBothWays,
  type Plan,
} from "@/lib/paging/plan";
import { dropImpossible, rangesAfter, splitAtNulls, type Range } from "@/lib/paging/ranges";
import type { SortItem } from "@/lib/schema/names";
import { isComputed, type Table } from "@/lib/schema/table";
import type { SearchResults } from "@/lib/search-engines/types";
import { extend } from "@/lib/shared/extend";
import { isFailure, type Input } from "@/lib/shared/failure";
import { defaultSort } from "../catalog/describe";
import { scanLimits, seekLimits, type Context } from "../context/context";
import { identityOf, type Selection } from "../context/selection";
import { bindFilters, canFind, type BoundFilters } from "./filters";
import { sortableAt } from "./paths";
import { rankedRows } from "./search";

/** Which rows, and in what order, as the caller asked. */
export interface ListRequest extends Selection {
  sort?: { items: SortItem[]; input: Input };
  nulls?: Nulls;
  /** Whether a view or query with no sort comes in the order of its own ORDER BY. */
  ownOrder?: boolean;
}

/** A table's rows, filtered and in an order with no ties. Pages, landmarks and exports are all read from a list. */
export interface List extends BoundFilters {
  table: Table;
  order: Order;
  plan: Plan;
  /** Whether indexes serve the whole order, forwards and backwards. */
  indexed: boolean;
  /** The statement for an index that would serve the order, if none does. */
  advice: string | null;
  /** Set when a search engine supplies the rows' keys and their order. */
  results?: SearchResults;
}

/** Works out a list's order, binds its filters, and plans how to read it. */
export async function openList(
  context: Context,
  table: Table,
  request: ListRequest,
): Promise<List> {
  if (wantsOwnOrder(table, request)) {
    const own = context.database.queries.inOwnOrder(table);
    const order = [plainTerm(own.ownOrder!.position, false, context.database.nullsHigh)];
    return listOf(context, own, order, await bindFilters(context, table, request));
  }
  const { order, ranked } = await orderOf(context, table, request);
  // A ranked table holds only the search's matches, so the search is not applied again.
  const bound = await bindFilters(context, table, ranked ? { filters: request.filters } : request);
  const list = listOf(context, ranked?.table ?? table, order, {
    ...bound,
    identity: identityOf(request),
  });
  // An imported table gets the index that it lacks. It is built for the order alone, so that it serves under any
  // filter.
  if (list.advice) context.indexer?.want(table, idealIndex(order, [], context.database.nullsHigh));
  return list;
}

/** Typed SQL keeps its order unasked, unless it has a key and no ORDER BY, and so is better paged by that key. */
function wantsOwnOrder(table: Table, { sort, ownOrder }: ListRequest): boolean {
  const byDefault = !!table.query?.typed && (table.key.length === 0 || !!table.query.ordered);
  return isComputed(table) && !sort && (ownOrder ?? byDefault);
}

/** Returns the order that a request asks for, and the ranked results if its search ranks the rows. */
async function orderOf(
  context: Context,
  table: Table,
  request: ListRequest,
): Promise<{ order: Order; ranked: RankedTable | null }> {
  const sort = await findSort(context, table, request);
  const { search } = request;
  const ranked =
    search && (await canFind(context, table, search))
      ? rankedRows(context, table, search, sort.length > 0)
      : null;
  const terms = [
    ...(ranked?.leading ?? []).map((column) => ({ column, descending: false })),
    ...(sort.length > 0 ? sort : defaultSort(context, table)),
  ];
  return { order: buildOrder(table, terms, request.nulls, context.database.nullsHigh), ranked };
}

export async function findSort(
  context: Context,
  table: Table,
  { sort }: ListRequest,
): Promise<SortColumn[]> {
  const columns: SortColumn[] = [];
  for (const item of sort?.items ?? [])
    columns.push({
      column: await sortableAt(context, table, item, sort!.input),
      descending: item.descending,
    });
  return columns;
}

/** Chooses between a table and its `alternate`, so that a walk keeps the order that its cursors were made in. */
export async function tableForCursors(
  context: Context,
  table: Table,
  request: ListRequest,
  cursors: string[],
): Promise<Table> {
  const { alternate } = table;
  if (!alternate || cursors.length === 0) return table;
  const fits = async (candidate: Table): Promise<boolean> => {
    const { order } = await orderOf(context, candidate, request);
    return cursors.every((cursor) => isCursorOf(candidate, order, cursor));
  };
  if (await fits(table)) return table;
  // In the alternate description, the request's sort may be invalid.
  const fitted = await fits(alternate).catch((error: unknown) =>
    isFailure(error) && error.kind !== "invalid" ? Promise.reject(error) : false,
  );
  return fitted ? alternate : table;
}

export function listOf(
  { database }: Context,
  table: Table,
  order: Order,
  bound: BoundFilters,
): List {
  const plan = planOrder(table, order, bound.filters);
  const indexed = seeksBothWays(table, order, bound.filters, plan);
  const advice = indexed
    ? null
    : database.indexAdvice(table, idealIndex(order, bound.filters, database.nullsHigh));
  return extend(bound, { table, order, plan, indexed, advice });
}

/** The limits for reading a few of a list's rows: a seek's if its index does all the work, and otherwise a scan's. */
export function limitsFor(context: Context, { plan, indexed }: List): StatementLimits {
  const seeks = (indexed || !!plan.fewTies) && givesOrder(plan) && plan.residual.length === 0;
  return seeks ? seekLimits(context) : scanLimits(context);
}

/** For work that reads a whole list: whether to follow the order's index, or to fetch the few matches and sort them. */
export async function shouldUseIndex(
  context: Context,
  { table, filters, plan }: List,
): Promise<boolean> {
  if (!plan.coversOrder || plan.lookups.length === 0) return plan.coversOrder;
  return context.database.rows.hasMoreThan(table, filters, FEW_ROWS, scanLimits(context));
}

/** Returns the list with the plan that suits reading all of it once. */
export async function planForFullRead(context: Context, list: List): Promise<List> {
  if (await shouldUseIndex(context, list)) return alongOrder(list);
  return { ...list, plan: scanPlan(list.order, list.filters) };
}

/** Returns the list with a plan that follows the order's index, whatever other index a filter has. */
export function alongOrder(list: List): List {
  return { ...list, plan: { ...list.plan, lookups: [] } };
}

/** Returns the ranges that hold the rows on one side of a place, nearest first. */
export function rangesFrom({ order }: List, place: Place, backward: boolean): Range[] {
  return backward ? rangesAfter(reverseOrder(order), mirror(place)) : rangesAfter(order, place);
}

/** Makes the query for the first row on one side of a place, with no fields. Callers add their own fields and limit. */
export function queryFrom(list: List, place: Place, backward: boolean): RowQuery {
  const { table, filters } = list;
  const order = backward ? reverseOrder(list.order) : list.order;
  const { lookups, fewTies } = list.plan;
  const plan = backward
    ? extend(planOrder(table, order, filters), { lookups, fewTies })
    : list.plan;
  const whole = rangesFrom(list, place, backward);
  const ranges = dropImpossible(plan.split ? splitAtNulls(whole, plan.split) : whole, filters);
  return { table, fields: [], filters, order, backward, plan, ranges, limit: 1, offset: 0 };
}
