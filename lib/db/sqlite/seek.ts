/** Shapes each range so that SQLite's planner seeks, with statistics or without. */
import { conditionsOn, isPinned, nullsIn, type Condition } from "../../paging/condition";
import type { Order } from "../../paging/order";
import { FEW_ROWS, isFullText } from "../../paging/plan";
import type { Range } from "../../paging/ranges";
import type { Index, Table } from "../../paging/table";
import { exceeds } from "../counts";
import type { Run } from "../runner";
import { all, columnRef, identifier, join, OPERATORS, raw, sql, tableRef, type Sql } from "../sql";
import type { Branch, RowQuery, Seek } from "../types";
import { condition, orderBy } from "./conditions";
import { valueSql } from "./stored";
import { traitsOf } from "./traits";

const SEEKABLE = new Set<Condition["op"]>(["eq", "in", "null", "lt", "lte", "gt", "gte"]);

export async function seek(run: Run, query: RowQuery): Promise<Seek> {
  const { table, plan, filters, ranges } = query;
  const narrow = await narrowRival(run, query);
  const branches = ranges.map((range): Branch => {
    const conditions = [...range, ...filters];
    if (narrow) {
      const where = [...range.map((test) => unsought(condition(test))), ...filters.map(condition)];
      return { from: along(table, narrow), where, orderBy: plan.ordering.map(orderBy) };
    }
    return {
      from: along(table, plan.index!),
      where: [...rangeTests(range, filters), ...flagTests(plan.ordering, conditions)],
      orderBy: freeOrder(plan.ordering, conditions),
    };
  });
  return { branches };
}

function along(table: Table, index: Index): Sql {
  return index.name === null
    ? sql`${tableRef(table)} NOT INDEXED`
    : sql`${tableRef(table)} INDEXED BY ${identifier(index.name)}`;
}

/** The same test, hidden from the planner. */
function unsought(test: Sql): Sql {
  return sql`+(${test})`;
}

/** Few files have statistics, so this looks: is there an index that narrows the filters to few rows? */
async function narrowRival(
  run: Run,
  { table, plan, filters }: RowQuery,
): Promise<Index | undefined> {
  for (const index of plan.rivals) {
    if (isFullText(index)) {
      const { matches } = filters.find((test) => test.op === "search")!;
      if (await exceeds(run, matches as Sql, FEW_ROWS)) continue;
      return index;
    }
    const tests: Condition[] = [];
    for (const { column, nullFlag } of index.terms) {
      if (nullFlag) break;
      tests.push(...conditionsOn(column, filters).filter(({ op }) => SEEKABLE.has(op)));
      if (!isPinned(column, filters)) break;
    }
    if (tests.length === 0) continue;
    const rows = sql`${along(table, index)} WHERE ${all(tests.map(condition))}`;
    if (!(await exceeds(run, rows, FEW_ROWS))) return index;
  }
  return undefined;
}

/**
 * SQLite seeks by one test a column and side, and checks the rest row by row. Were it to pick the
 * filter's, a deep page would walk there from page one. So the range's own test is made the one.
 */
function rangeTests(range: Range, filters: Condition[]): Sql[] {
  const tests = filters
    .filter(({ column }) => conditionsOn(column, range).length === 0)
    .map(condition);
  for (const bound of range) {
    const shared = conditionsOn(bound.column, filters);
    const listed = shared.find(({ op }) => op === "eq" || op === "in");
    const narrowed = listed && narrowList(listed, bound);
    tests.push(...(narrowed ? [narrowed, unsought(condition(bound))] : [condition(bound)]));
    for (const filter of shared) {
      const farSide =
        /^[lg]t/.test(bound.op) && /^[lg]t/.test(filter.op) && bound.op[0] !== filter.op[0];
      tests.push(farSide ? condition(filter) : unsought(condition(filter)));
    }
  }
  return tests;
}

/** `a IN (…)` with only the listed values that are within the bound. */
function narrowList(listed: Condition, bound: Condition): Sql | null {
  if (!("value" in bound) || bound.op === "eq") return null;
  const values = listed.op === "in" ? listed.values : "value" in listed ? [listed.value] : [];
  const rows = join(values.map((value) => sql`(${valueSql(value)})`));
  const within = sql`${raw(OPERATORS[bound.op])} ${valueSql(bound.value)} COLLATE ${raw(traitsOf(bound.column).collation)}`;
  return sql`${columnRef(bound.column)} IN (SELECT column1 FROM (VALUES ${rows}) WHERE column1 ${within})`;
}

/** An index that holds `a IS NULL` before `a` can seek on `a` only once told the first. */
function flagTests(ordering: Order, conditions: Condition[]): Sql[] {
  return ordering.flatMap(({ column, nullFlag }) => {
    const nulls = nullsIn(column, conditions);
    if (!nullFlag || nulls === "some") return [];
    return [sql`(${columnRef(column)} IS NULL) = ${raw(nulls === "all" ? "1" : "0")}`];
  });
}

/** The ORDER BY, from the first column that still varies within the range. */
function freeOrder(ordering: Order, conditions: Condition[]): Sql[] {
  const first = ordering.findIndex(({ column }) => !isPinned(column, conditions));
  return (first < 0 ? [] : ordering.slice(first)).flatMap((term, i) => {
    if (!term.nullFlag) return [orderBy(term)];
    const plain = orderBy({ ...term, nullsFirst: !term.descending });
    if (i === 0 && nullsIn(term.column, conditions) !== "some") return [plain];
    return [sql`${columnRef(term.column)} IS NULL${raw(term.nullsFirst ? " DESC" : "")}`, plain];
  });
}
