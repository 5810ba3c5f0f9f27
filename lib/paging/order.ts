import type { Column, Table, Term } from "@/lib/schema/table";
import { isFixed, type Condition } from "./condition";

/** The sort followed by the key, so that no two rows tie. */
export type Order = Term[];

export type Nulls = "first" | "last";

export interface SortColumn {
  column: Column;
  descending: boolean;
}

/** A term with NULLs where the database's own ORDER BY puts them. */
export function plainTerm(column: Column, descending: boolean, nullsHigh: boolean): Term {
  return { column, descending, nullsFirst: descending === nullsHigh };
}

/** Adds the key's missing columns to a sort. A table with no key gets every sortable column in their place. */
export function buildOrder(
  table: Table,
  asked: SortColumn[],
  nulls: Nulls | undefined,
  nullsHigh: boolean,
): Order {
  const unique = table.key.length > 0 ? table.key : table.columns.filter((c) => c.sortable);
  const sort = asked.length > 0 ? asked : unique.map((column) => ({ column, descending: false }));
  const terms = sort.map(({ column, descending }) =>
    nulls && column.nullable
      ? { column, descending, nullsFirst: nulls === "first" }
      : plainTerm(column, descending, nullsHigh),
  );
  const descending = sort.at(-1)?.descending ?? false;
  const missing = unique.filter((column) => !sort.some((item) => item.column === column));
  return [...terms, ...missing.map((column) => plainTerm(column, descending, nullsHigh))];
}

export function reverseOrder(order: Order): Order {
  return order.map((term) => ({
    ...term,
    descending: !term.descending,
    nullsFirst: !term.nullsFirst,
  }));
}

/** Whether a filter holds one of the order's columns to a single value. */
export function fixesOrder(order: Order, test: Condition): boolean {
  return order.some(({ column }) => isFixed(column, [test]));
}
