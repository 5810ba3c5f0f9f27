import { uniqueKeyOf, type Column, type Index, type Table, type Term } from "@/lib/schema/table";
import { extend } from "@/lib/shared/extend";
import { conditionsOn, isFixed, nullsIn, type Condition } from "./condition";
import { isNeverSought, lookupsFor, type Lookup } from "./lookups";
import { plainTerm, reverseOrder, type Order } from "./order";

/**
 * How a list's rows will be read in order. It is made from the catalog alone, so it is the same at every table size.
 * Only `fewTies` comes from the data.
 */
export interface Plan {
  /** The index that serves the most of the order, if any serves its beginning. */
  index: Index | null;
  /** Whether that index gives the whole order, so that nothing has to be sorted. */
  coversOrder: boolean;
  /** The ORDER BY of each range: the index's own order, then what is left of the one asked for. */
  ordering: Order;
  /** That last part of `ordering`, by which rows that tie in the index must be sorted. */
  tieOrder: Order;
  /** Set once a probe has shown that few rows tie in the index around a page, so that sorting them costs little. */
  fewTies?: true;
  /** Set when the index keeps this column's NULLs at the other end; see `splitAtNulls`. */
  split: Term | null;
  /** The other ways to the rows, through the filters' indexes. If a filter is selective, one of them is quicker. */
  lookups: Lookup[];
  /** The filters that must be tested on each row that is read. With any, a page may read any number of rows. */
  residual: Condition[];
}

/** Whether rows can be taken from the index as they come, with nothing but a few ties to sort. */
export function givesOrder({ coversOrder, fewTies }: Plan): boolean {
  return coversOrder || !!fewTies;
}

/**
 * Returns the ORDER BY for one sort of all the ranges. The plan's own `ordering` would not do: it keeps a split column's
 * NULLs where the index has them, which is right only within a range.
 */
export function orderAcrossRanges({ ordering, split }: Plan): Order {
  return ordering.map((term) => (term.column === split?.column ? split : term));
}

/** Up to this many matching rows, fetching and sorting them is cheaper than filtering along the order's index. */
export const FEW_ROWS = 20_000;

/** The plan that follows no index. */
export function scanPlan(order: Order, filters: Condition[]): Plan {
  return {
    index: null,
    coversOrder: false,
    ordering: order,
    tieOrder: order,
    split: null,
    lookups: [],
    residual: filters,
  };
}

interface Match extends Omit<Plan, "lookups" | "residual"> {
  /** The columns that a seek in this index uses: those that filters fix, and the first one after them. */
  seekColumns: Column[];
  /** How many terms of the order the index gives. */
  served: number;
  /** Whether it has to be read in a direction in which it cannot seek. */
  scans: boolean;
}

function bestMatch(table: Table, order: Order, filters: Condition[]): Match {
  const none: Match = extend(scanPlan(order, filters), {
    seekColumns: [],
    served: 0,
    scans: false,
  });
  return table.indexes
    .map((candidate) => matchIndex(table, candidate, order, filters))
    .filter((match) => match.coversOrder || match.served > 0)
    .reduce((best, match) => (isBetter(match, best) ? match : best), none);
}

/** Whether a page of this plan's order is one seek, whichever way the walk goes. */
export function seeksBothWays(
  table: Table,
  order: Order,
  filters: Condition[],
  plan: Plan,
): boolean {
  if (!plan.coversOrder || !plan.index?.scansBackwards) return plan.coversOrder;
  return [order, reverseOrder(order)].every((way) => !bestMatch(table, way, filters).scans);
}

/** Chooses the index that gives the most of this order under these filters. */
export function planOrder(table: Table, order: Order, filters: Condition[]): Plan {
  const { seekColumns, index, coversOrder, ordering, tieOrder, split } = bestMatch(
    table,
    order,
    filters,
  );
  const residual = filters.filter(
    (test) => !seekColumns.includes(test.column) || isNeverSought(test),
  );
  // The order's index is a lookup only for a test that it cannot apply as it goes.
  const lookups = lookupsFor(table, residual, filters).filter(
    ({ seeks, serves, indirect }) =>
      serves.length > 0 && (indirect || seeks.length !== 1 || seeks[0]!.index !== index),
  );
  return { index, coversOrder, ordering, tieOrder, split, lookups, residual };
}

function isBetter(a: Match, b: Match): boolean {
  if (a.coversOrder !== b.coversOrder) return a.coversOrder;
  if (!a.coversOrder && a.served !== b.served) return a.served > b.served;
  if (a.scans !== b.scans) return b.scans;
  return a.seekColumns.length > b.seekColumns.length;
}

/** Compares an index, read forwards or backwards, with the order. Columns that filters fix can be skipped in both. */
function matchIndex(table: Table, index: Index, order: Order, filters: Condition[]): Match {
  const free = order.filter(({ column }) => !isFixed(column, filters));
  const lead = index.terms.find(({ column }) => !isFixed(column, filters));
  const backwards = lead?.descending !== free[0]?.descending;
  const followed: Term[] = [];
  const seekColumns: Column[] = [];
  let served = 0;
  let split: Term | null = null;
  for (const held of backwards ? reverseOrder(index.terms) : index.terms) {
    const fixed = isFixed(held.column, filters);
    if (!fixed) {
      const term = free[served];
      if (term?.column !== held.column || term.descending !== held.descending) break;
      if (term.nullsFirst !== held.nullsFirst && nullsIn(term.column, filters) === "some") {
        if (served > 0) break;
        split = term;
      }
    }
    if (served === 0) seekColumns.push(held.column);
    if (!fixed) served++;
    followed.push(held);
  }
  const covers = (key: Column[] | null): boolean =>
    !!key?.length &&
    key.every((column) => column.tieBreaker || followed.some((term) => term.column === column));
  const coversOrder =
    followed.length > 0 &&
    (served === free.length || covers(table.key) || covers(uniqueKeyOf(index)));
  return {
    index,
    coversOrder,
    ordering: [...followed, ...free.slice(served)],
    tieOrder: coversOrder ? [] : free.slice(served),
    split,
    seekColumns,
    served,
    scans: backwards && !!index.scansBackwards,
  };
}

/** Returns the terms of an index that would give the whole order under these filters. */
export function idealIndex(order: Order, filters: Condition[], nullsHigh: boolean): Term[] {
  const isOneValue = (column: Column): boolean =>
    isFixed(column, filters) || conditionsOn(column, filters).some((test) => "spellings" in test);
  const fixed = [...new Set(filters.map(({ column }) => column))].filter(
    (column) => column.sortable && isOneValue(column),
  );
  const free = order.filter(({ column }) => !fixed.includes(column));
  // An index can be read in either direction. This one ends ascending, to agree with the row id that SQLite appends.
  const terms = (free.at(-1)?.descending ? reverseOrder(free) : free).map((term, i) =>
    i === 0 ? plainTerm(term.column, term.descending, nullsHigh) : term,
  );
  return [...fixed.map((column) => plainTerm(column, false, nullsHigh)), ...terms].filter(
    ({ column }) => !column.physical,
  );
}
