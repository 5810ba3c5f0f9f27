/** Shapes each range so that SQLite's planner seeks, with statistics or without. */
import type { Branch, RowQuery, Seek } from "@/lib/db/dialect/row-query";
import type { Run } from "@/lib/db/dialect/runner";
import { exceeds } from "@/lib/db/rows/statements";
import {
  all,
  anyOfAll,
  COMPARISONS,
  identifier,
  join,
  raw,
  sql,
  tableRef,
  type Sql,
} from "@/lib/db/sql/fragments";
import { conditionsOn, isFixed, nullsIn, type Condition } from "@/lib/paging/condition";
import type { Order } from "@/lib/paging/order";
import type { Lookup } from "@/lib/paging/lookups";
import { FEW_ROWS, orderAcrossRanges } from "@/lib/paging/plan";
import type { Range } from "@/lib/paging/ranges";
import type { Index, Table } from "@/lib/schema/table";
import { columnRef, traitsOf } from "../catalog/traits";
import { condition, orderBy } from "./conditions";
import { valueSql } from "./stored-values";

export async function seek(run: Run, query: RowQuery): Promise<Seek> {
  const { table, plan, filters, ranges } = query;
  const lookup = query.lookup ?? (await selectiveFullText(run, query));
  if (lookup) return { branches: [byFilter(query, lookup)] };
  const branches = ranges.map((range): Branch => {
    const conditions = [...range, ...filters];
    return {
      from: usingIndex(table, plan.index!),
      where: [...rangeTests(range, filters), ...flagTests(plan.ordering, conditions)],
      orderBy: freeOrder(plan.ordering, conditions),
    };
  });
  return { branches };
}

/** Finds rows by a lookup, and hides all else from the planner. It can be told to use one index, but not several. */
function byFilter(
  { table, plan, filters, ranges }: RowQuery,
  { seeks, serves, fullText }: Lookup,
): Branch {
  const rest = fullText ? filters.filter((test) => !serves.includes(test)) : filters;
  return {
    from: seeks.length > 1 ? tableRef(table) : usingIndex(table, seeks[0]?.index ?? { name: null }),
    where: [
      anyOfAll(fullText ? [serves] : seeks.map(({ tests }) => tests), condition),
      withoutSeek(all([anyOfAll(ranges, condition), ...rest.map(condition)])),
    ],
    orderBy: orderAcrossRanges(plan).map((term) => sql`+${orderBy(term)}`),
  };
}

/** Names the table and forces this index, or forces the rowid order for the pseudo-index with no name. */
export function usingIndex(table: Table, index: Pick<Index, "name">): Sql {
  return index.name === null
    ? sql`${tableRef(table)} NOT INDEXED`
    : sql`${tableRef(table)} INDEXED BY ${identifier(index.name)}`;
}

/** Keeps the planner from seeking by a test. The unary plus changes nothing else. */
function withoutSeek(test: Sql): Sql {
  return sql`+(${test})`;
}

/** Returns the search's full-text index if it finds few rows. SQLite cannot estimate that, so some are read to tell. */
async function selectiveFullText(
  run: Run,
  { plan, filters }: RowQuery,
): Promise<Lookup | undefined> {
  const lookup = plan.lookups.find(({ fullText }) => fullText);
  if (!lookup) return undefined;
  const { matches } = filters.find((test) => test.op === "search")!;
  return (await exceeds(run, matches as Sql, FEW_ROWS)) ? undefined : lookup;
}

/**
 * Writes a range's WHERE. SQLite seeks by only one lower and one upper bound for each column. If it picked a filter's,
 * a deep page would read from page one on, so the filter's is hidden from the planner.
 */
function rangeTests(range: Range, filters: Condition[]): Sql[] {
  const tests = filters
    .filter(({ column }) => conditionsOn(column, range).length === 0)
    .map(condition);
  for (const column of new Set(range.map((bound) => bound.column))) {
    const [bounds, shared] = [conditionsOn(column, range), conditionsOn(column, filters)];
    const listed = shared.find(({ op }) => op === "eq" || op === "in");
    const narrowed = listed && narrowList(listed, bounds);
    const own = bounds.map(condition);
    tests.push(...(narrowed ? [narrowed, ...own.map(withoutSeek)] : own));
    const sides = bounds.map(sideOf).filter((side) => side !== undefined);
    for (const filter of shared) {
      const side = sideOf(filter);
      const closesOpenSide = side && sides.length > 0 && !sides.includes(side);
      tests.push(closesOpenSide ? condition(filter) : withoutSeek(condition(filter)));
    }
  }
  return tests;
}

function sideOf({ op }: Condition): "lower" | "upper" | undefined {
  return op.startsWith("gt") ? "lower" : op.startsWith("lt") ? "upper" : undefined;
}

/** `a IN (…)` with only the listed values that are within the bounds. */
function narrowList(listed: Condition, bounds: Condition[]): Sql | null {
  const collation = raw(traitsOf(listed.column).collation);
  const within = bounds.flatMap((bound) =>
    "value" in bound && bound.op !== "eq"
      ? sql`column1 ${raw(COMPARISONS[bound.op])} ${valueSql(bound.value)} COLLATE ${collation}`
      : [],
  );
  if (within.length === 0) return null;
  const values = listed.op === "in" ? listed.values : "value" in listed ? [listed.value] : [];
  const rows = join(values.map((value) => sql`(${valueSql(value)})`));
  return sql`${columnRef(listed.column)} IN (SELECT column1 FROM (VALUES ${rows}) WHERE ${all(within)})`;
}

/** Adds a test of `a IS NULL` for an index that holds that before `a`. SQLite cannot seek by `a` without it. */
function flagTests(ordering: Order, conditions: Condition[]): Sql[] {
  return ordering.flatMap(({ column, nullFlag }) => {
    const nulls = nullsIn(column, conditions);
    if (!nullFlag || nulls === "some") return [];
    return [sql`(${columnRef(column)} IS NULL) = ${raw(nulls === "all" ? "1" : "0")}`];
  });
}

/** Writes the ORDER BY, from the first column that is not fixed within the range. */
function freeOrder(ordering: Order, conditions: Condition[]): Sql[] {
  const first = ordering.findIndex(({ column }) => !isFixed(column, conditions));
  return (first < 0 ? [] : ordering.slice(first)).flatMap((term, i) => {
    if (!term.nullFlag) return [orderBy(term)];
    const plain = orderBy({ ...term, nullsFirst: !term.descending });
    if (i === 0 && nullsIn(term.column, conditions) !== "some") return [plain];
    return [sql`${columnRef(term.column)} IS NULL${raw(term.nullsFirst ? " DESC" : "")}`, plain];
  });
}
