/**
 * Shapes the ranges so that the planner seeks. Here one OR of them is a single pass along the index, which stops when
 * the page is full, while a UNION ALL would read a page from each.
 */
import type { Branch, RowQuery, Seek } from "@/lib/db/dialect/row-query";
import type { Run } from "@/lib/db/dialect/runner";
import {
  all,
  anyOfAll,
  columnRef,
  identifier,
  integer,
  join,
  raw,
  sql,
  tableRef,
  type Sql,
} from "@/lib/db/sql/fragments";
import { numbered } from "@/lib/db/sql/packing";
import { selectBranch } from "@/lib/db/sql/select";
import { conditionsOn, isFixed } from "@/lib/paging/condition";
import type { IndexSeek, Lookup } from "@/lib/paging/lookups";
import { reverseOrder } from "@/lib/paging/order";
import type { Values } from "@/lib/paging/place";
import { orderAcrossRanges } from "@/lib/paging/plan";
import { rangesAfter, type Range } from "@/lib/paging/ranges";
import type { Column, Index, Table, Term } from "@/lib/schema/table";
import { condition } from "./conditions";
import { indexOrder, orderBy } from "./ordering";
import { storedValue } from "./values";

export async function seek(run: Run, query: RowQuery): Promise<Seek> {
  if (query.lookup) return { branches: [byFilter(query, query.lookup)] };
  const branches: Branch[] = [];
  for (const ranges of passesOf(query)) branches.push(...(await alongIndex(run, query, ranges)));
  return { branches };
}

export function usingIndex(table: Table, { name }: Index): Sql {
  return sql`${tableRef(table)} FORCE INDEX (${identifier(name!)})`;
}

function byFilter({ table, plan, filters, ranges }: RowQuery, { seeks }: Lookup): Branch {
  const found = {
    where: [anyOfAll(ranges, condition), ...filters.map(condition)],
    orderBy: orderAcrossRanges(plan).map(orderBy),
  };
  const rowsOf = ({ index, tests }: IndexSeek): Branch => ({
    from: usingIndex(table, index),
    where: tests.map(condition),
    orderBy: [],
  });
  if (seeks.length === 1) {
    const { from, where } = rowsOf(seeks[0]!);
    return { ...found, from, where: [...where, ...found.where] };
  }
  // The planner cannot merge indexes where a test has a subquery, so the keys are collected first.
  const keys = seeks.map((one) =>
    selectBranch(rowsOf(one), numbered({ column: columnRef }, table.key)),
  );
  const same = table.key.map((column, i) => sql`${columnRef(column)} = found.${raw(`c${i}`)}`);
  return {
    ...found,
    from: sql`(${join(keys, " UNION ")}) AS found STRAIGHT_JOIN ${tableRef(table)} ON ${all(same)}`,
  };
}

const isOn =
  (column: Column) =>
  (term: Term): boolean =>
    term.column === column;

function holdsNulls(range: Range, column: Column): boolean {
  return conditionsOn(column, range).some(({ op }) => op === "null");
}

/** Groups the ranges into passes along the index: one, or two where NULLs are wanted at its other end. */
function passesOf({ plan: { split }, ranges }: RowQuery): Range[][] {
  if (!split) return [ranges];
  const [nulls, others] = [true, false].map((wanted) =>
    ranges.filter((range) => holdsNulls(range, split.column) === wanted),
  );
  return (split.nullsFirst ? [nulls!, others!] : [others!, nulls!]).filter(
    (pass) => pass.length > 0,
  );
}

async function alongIndex(run: Run, query: RowQuery, ranges: Range[]): Promise<Branch[]> {
  const { table, plan, filters, mostRows } = query;
  const ties = plan.ordering.filter(({ column }) => plan.tieOrder.some(isOn(column)));
  // The planner does not see that a column which is always NULL needs no sorting.
  const followed = plan.ordering
    .filter((term) => !ties.includes(term) && plan.index!.terms.some(isOn(term.column)))
    .filter(
      ({ column }) =>
        !isFixed(column, filters) && !ranges.every((range) => holdsNulls(range, column)),
    );
  // Only the planner knows when a prefix index or a FULLTEXT one is the quicker way.
  const hasOtherWay = plan.lookups.some(
    ({ seeks, serves }) => seeks.length === 0 && serves.length > 0,
  );
  const inIndex: Branch = {
    from: hasOtherWay ? tableRef(table) : usingIndex(table, plan.index!),
    where: [anyOfAll(ranges, condition), ...filters.map(condition)],
    orderBy: followed.map(indexOrder),
  };
  if (ties.length === 0) return [inIndex];
  const sorted = { ...inIndex, orderBy: [...inIndex.orderBy, ...ties.map(orderBy)] };
  if (mostRows === undefined || followed.length === 0) return [sorted];

  // To order ties, the server would sort all the rest of the table. So the sort ends with the last row that is wanted.
  const lastOf = (branch: Branch, outputs: Sql[]): Sql =>
    sql`${selectBranch(branch, outputs)} LIMIT 1 OFFSET ${integer(mostRows - 1)}`;
  const outputs = followed.map(
    ({ column }, i) => sql`${storedValue(column, columnRef(column))} AS ${raw(`c${i}`)}`,
  );
  const [last] = await run<object>(lastOf(inIndex, outputs));
  if (!last) return [sorted];
  const values = Object.values(last) as Values;
  const upToLast = [
    ...inIndex.where,
    anyOfAll(rangesAfter(reverseOrder(followed), { values, side: "before" }), condition),
  ];
  // Rows may have been deleted since. Only then is the rest read, so that a short page always means the end.
  const isShort = sql`(${lastOf({ ...inIndex, where: upToLast }, [])}) IS NULL`;
  return [
    { ...sorted, where: upToLast },
    {
      ...sorted,
      where: [
        isShort,
        ...inIndex.where,
        anyOfAll(rangesAfter(followed, { values, side: "after" }), condition),
      ],
    },
  ];
}
