import type { Input } from "../failure";
import type { SortItem } from "../names";
import { buildOrder, type Nulls, type Order } from "../paging/order";
import { idealIndex, planOrder } from "../paging/plan";
import type { Table } from "../paging/table";
import { findSortable } from "./catalog";
import { bindFilters, type BoundFilters, type Filter } from "./filters";
import type { Context } from "./source";

/** Which rows, and in what order, as the caller asked. */
export interface ListRequest {
  filters: Filter[];
  sort?: { items: SortItem[]; input: Input };
  nulls?: Nulls;
}

/** A table's rows under filters and in a total order: the thing that pages are cut from. */
export interface List extends BoundFilters {
  table: Table;
  order: Order;
  /** Whether an index serves the whole order. */
  indexed: boolean;
  /** The statement for an index that would. */
  advice: string | null;
}

export async function openList(
  context: Context,
  table: Table,
  request: ListRequest,
): Promise<List> {
  const { database } = context;
  const sort = (request.sort?.items ?? []).map(({ name, descending }) => ({
    column: findSortable(table, name, request.sort!.input),
    descending,
  }));
  const order = buildOrder(table, sort, request.nulls, database.nullsHigh);
  const { filters, suspects } = await bindFilters(context, table, request.filters);
  const indexed = planOrder(table, order, filters).complete;
  const advice = indexed
    ? null
    : database.createIndex(table, idealIndex(order, filters, database.nullsHigh));
  return { table, filters, order, indexed, advice, suspects };
}
