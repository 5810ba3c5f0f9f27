import { isPinned, nullsIn, type Condition } from "./condition";
import { plainTerm, reverseOrder, type Order } from "./order";
import { uniqueKeyOf, type Column, type Index, type Table, type Term } from "./table";

/** How an order can be read. It comes from the catalog alone, so it is the same at every table size. */
export interface Plan {
  /** The index that serves the most of the order, if any serves its beginning. */
  index: Index | null;
  /** Whether it serves the whole order. */
  complete: boolean;
  /** The ORDER BY of each range: the index's own order, then what is left of the one asked for. */
  ordering: Order;
  /** Set when the index keeps this column's NULLs at the other end; see `splitAtNulls`. */
  split: Term | null;
  /** Other indexes that begin with a filtered column, and might find the rows sooner. */
  rivals: Index[];
  /** Whether rows are read only to be refused by a filter, in which case no page has a known cost. */
  sifts: boolean;
}

/** Up to this many matching rows, it is cheaper to fetch and sort them than to hunt for them in order. */
export const FEW_ROWS = 20_000;

/** Stands among a plan's rivals for the full-text index that a search goes through. */
const FULL_TEXT: Index = { name: null, columns: [], unique: false, partial: false, terms: [] };

export const isFullText = (rival: Index): boolean => rival.columns.length === 0;

/** The plan that follows no index. */
export function scanPlan(order: Order): Plan {
  return { index: null, complete: false, ordering: order, split: null, rivals: [], sifts: true };
}

interface Match extends Omit<Plan, "rivals" | "sifts"> {
  /** The columns that a descent of the index narrows: the pinned ones, and the first after them. */
  sought: Column[];
  served: number;
}

export function planOrder(table: Table, order: Order, filters: Condition[]): Plan {
  const none: Match = { ...scanPlan(order), sought: [], served: 0 };
  const { sought, index, complete, ordering, split } = table.indexes
    .map((candidate) => matchIndex(table, candidate, order, filters))
    .filter((match) => match.complete || match.served > 0)
    .reduce((best, match) => (isBetter(match, best) ? match : best), none);
  const unsought = filters.filter(({ column }) => !sought.includes(column));
  const rivals = table.indexes.filter(
    (other) => other !== index && unsought.some(({ column }) => column.name === other.columns[0]),
  );
  if (filters.some((test) => test.op === "search" && test.matches)) rivals.push(FULL_TEXT);
  const sifts =
    unsought.length > 0 ||
    filters.some(({ op }) => ["contains", "starts_with", "not"].includes(op));
  return { index, complete, ordering, split, rivals, sifts };
}

function isBetter(a: Match, b: Match): boolean {
  if (a.complete !== b.complete) return a.complete;
  if (!a.complete && a.served !== b.served) return a.served > b.served;
  return a.sought.length > b.sought.length;
}

/** Follows an index, forwards or backwards, for as long as it agrees with the order. */
function matchIndex(table: Table, index: Index, order: Order, filters: Condition[]): Match {
  const free = order.filter(({ column }) => !isPinned(column, filters));
  const lead = index.terms.find(({ column }) => !isPinned(column, filters));
  const backwards = lead?.descending !== free[0]?.descending;
  const followed: Term[] = [];
  const sought: Column[] = [];
  let served = 0;
  let split: Term | null = null;
  for (const held of backwards ? reverseOrder(index.terms) : index.terms) {
    const pinned = isPinned(held.column, filters);
    if (!pinned) {
      const term = free[served];
      if (term?.column !== held.column || term.descending !== held.descending) break;
      if (term.nullsFirst !== held.nullsFirst && nullsIn(term.column, filters) === "some") {
        if (served > 0) break;
        split = term;
      }
    }
    if (served === 0) sought.push(held.column);
    if (!pinned) served++;
    followed.push(held);
  }
  const covers = (key: Column[] | null): boolean =>
    !!key?.length && key.every((column) => followed.some((term) => term.column === column));
  const complete =
    followed.length > 0 &&
    (served === free.length || covers(table.key) || covers(uniqueKeyOf(index)));
  return { index, complete, ordering: [...followed, ...free.slice(served)], split, sought, served };
}

/** The terms of an index that would serve the whole order under these filters. */
export function idealIndex(order: Order, filters: Condition[], nullsHigh: boolean): Term[] {
  const pinned = [...new Set(filters.map(({ column }) => column))].filter(
    (column) => column.sortable && isPinned(column, filters),
  );
  const free = order.filter(({ column }) => !pinned.includes(column));
  // An index reads in either direction. This one ends ascending, as the row id hidden in it does.
  const terms = (free.at(-1)?.descending ? reverseOrder(free) : free).map((term, i) =>
    i === 0 ? plainTerm(term.column, term.descending, nullsHigh) : term,
  );
  return [...pinned.map((column) => plainTerm(column, false, nullsHigh)), ...terms].filter(
    ({ column }) => !column.physical,
  );
}
