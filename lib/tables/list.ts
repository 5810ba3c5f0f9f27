import type { RowQuery } from "../db/types";
import type { Results } from "../engines/types";
import type { Input } from "../failure";
import type { SortItem } from "../names";
import { buildOrder, reverseOrder, type Nulls, type Order } from "../paging/order";
import { mirror, type Place } from "../paging/place";
import { FEW_ROWS, idealIndex, planOrder, scanPlan, type Plan } from "../paging/plan";
import { dropRefused, rangesAfter, splitAtNulls, type Range } from "../paging/ranges";
import type { Table } from "../paging/table";
import { defaultSort } from "./catalog";
import { findSortable } from "./columns";
import { bindFilters, type BoundFilters } from "./filters";
import { rankedRows } from "./search";
import { identityOf, type Selection } from "./selection";
import { scanBudget, type Context } from "./source";

/** Which rows, and in what order, as the caller asked. */
export interface ListRequest extends Selection {
  sort?: { items: SortItem[]; input: Input };
  nulls?: Nulls;
}

/** A table's rows under filters and in a total order: the thing that pages are cut from. */
export interface List extends BoundFilters {
  table: Table;
  order: Order;
  plan: Plan;
  /** The statement for an index that would serve the order, if none does. */
  advice: string | null;
  /** Set when a search engine supplies the rows' keys and their order. */
  results?: Results;
}

export async function openList(
  context: Context,
  table: Table,
  request: ListRequest,
): Promise<List> {
  const sort = (request.sort?.items ?? []).map(({ name, descending }) => ({
    column: findSortable(table, name, request.sort!.input),
    descending,
  }));
  const { search } = request;
  const ranked = search && rankedRows(context, table, search, sort.length > 0);
  const terms = [
    ...(ranked?.leading ?? []).map((column) => ({ column, descending: false })),
    ...(sort.length > 0 ? sort : defaultSort(context, table)),
  ];
  const order = buildOrder(table, terms, request.nulls, context.database.nullsHigh);
  // Ranked rows have passed the search already.
  const bound = await bindFilters(context, table, ranked ? { filters: request.filters } : request);
  const list = listOf(context, ranked?.table ?? table, order, {
    ...bound,
    identity: identityOf(request),
  });
  // The index is for the order alone, so that it serves under any filter.
  if (list.advice) context.indexer?.want(table, idealIndex(order, [], context.database.nullsHigh));
  return list;
}

export function listOf(
  { database }: Context,
  table: Table,
  order: Order,
  bound: BoundFilters,
): List {
  const plan = planOrder(table, order, bound.filters);
  const advice = plan.complete
    ? null
    : database.createIndex(table, idealIndex(order, bound.filters, database.nullsHigh));
  return { ...bound, table, order, plan, advice };
}

/** For work that seeks many times: whether to go along the order's index, or to read the rows once and sort. */
export async function suitsSeeking(
  context: Context,
  { table, filters, plan }: List,
): Promise<boolean> {
  if (!plan.complete || plan.rivals.length === 0) return plan.complete;
  return context.database.rows.exceed(table, filters, FEW_ROWS, scanBudget(context));
}

/** The list, planned for reading all of it once. */
export async function forOnePass(context: Context, list: List): Promise<List> {
  const seeks = await suitsSeeking(context, list);
  return { ...list, plan: seeks ? { ...list.plan, rivals: [] } : scanPlan(list.order) };
}

/** The rows on one side of a place, nearest first. */
export function rangesFrom({ order }: List, place: Place, backward: boolean): Range[] {
  return backward ? rangesAfter(reverseOrder(order), mirror(place)) : rangesAfter(order, place);
}

/** The query for the first row on one side of a place, with no fields. */
export function queryFrom(list: List, place: Place, backward: boolean): RowQuery {
  const { table, filters } = list;
  const order = backward ? reverseOrder(list.order) : list.order;
  const plan = backward ? planOrder(table, order, filters) : list.plan;
  const whole = rangesFrom(list, place, backward);
  const ranges = dropRefused(plan.split ? splitAtNulls(whole, plan.split) : whole, filters);
  return { table, fields: [], filters, order, backward, plan, ranges, limit: 1, offset: 0 };
}
