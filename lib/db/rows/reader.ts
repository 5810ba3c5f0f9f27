import type { Condition } from "@/lib/paging/condition";
import type { Lookup } from "@/lib/paging/lookups";
import { plainTerm, type Order } from "@/lib/paging/order";
import type { Values } from "@/lib/paging/place";
import type { Plan } from "@/lib/paging/plan";
import { isShortened, matchesDigests, type CursorValues } from "@/lib/paging/shorten";
import type { Column, Table } from "@/lib/schema/table";
import { digestOf } from "@/lib/shared/digest";
import { extend } from "@/lib/shared/extend";
import type { Row, RowQuery } from "../dialect/row-query";
import type { StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { integer, join, raw, sql, tableRef, type Sql } from "../sql/fragments";
import { numbered } from "../sql/packing";
import { inRanges, pageStatement, scanBranch, unionAll, whereClause } from "../sql/select";
import { stringifyValues } from "../values/bound";
import { chooseLookup } from "./choose-lookup";
import { branchesOf, exceeds, readRows } from "./statements";

/** Where the database cannot work out a digest, this many rows are read and checked here. */
const DIGEST_CANDIDATES = 1000;

/** A sort that keeps more rows than this may outgrow the memory that a database gives it by default. */
const LARGE_SORT = 2000;

/** How many rows show the usual size of a table's rows. */
const SIZE_SAMPLE = 20;

/** Reads rows in order. */
export class RowReader {
  constructor(private readonly backend: Backend) {}

  /**
   * Reads a query's rows with one statement, though the table may be probed first. Every page comes through
   * here.
   */
  async read(query: RowQuery, limits: StatementLimits): Promise<Row[]> {
    const { introspector, compiler, executor } = this.backend;
    const options = extend(limits, { table: query.table });
    if (query.ranges.length === 0) {
      // The table's definition shows that there are no rows. The ping checks that it is still current.
      await executor.with(options)(introspector.ping);
      return [];
    }
    const lookup = query.lookup ?? (await this.chooseLookup(query, limits));
    // A compiler's own probes are short, so they do not queue.
    const probe = executor.with(extend(options, { queue: undefined }));
    const mostRows = query.offset + query.limit;
    const { branches, followIndex } = await branchesOf(
      compiler,
      probe,
      extend(query, { lookup, mostRows }),
    );
    const run = executor.with(extend(options, { followIndex, largeSort: mostRows > LARGE_SORT }));
    const shape = extend(query, {
      // A table with no key is paged by offset, so its cursors need no values.
      order: query.table.key.length > 0 ? query.order : [],
      keep: query.within && inRanges(compiler, query.within),
      extra: query.extra && this.extraOf(query.extra),
    });
    return readRows(this.backend, run, branches, shape);
  }

  /** Says that a `read` by this plan is coming for a page. If it is one seek, the next page can start with it. */
  expect(table: Table, plan: Plan, limits: StatementLimits): void {
    const { compiler, executor } = this.backend;
    const followIndex = compiler.mustFollowIndex?.(table, plan);
    executor.expect(extend(limits, { table, followIndex }));
  }

  chooseLookup(
    query: RowQuery,
    limits: StatementLimits,
    briefly = false,
  ): Promise<Lookup | undefined> {
    return chooseLookup(this.backend, query, extend(limits, { table: query.table }), briefly);
  }

  /** Whether the query has any row at all. Nothing is sorted to find out. */
  async hasAny(query: RowQuery, limits: StatementLimits): Promise<boolean> {
    if (query.ranges.length === 0) return false;
    const { compiler, executor } = this.backend;
    const probe = { ...query, fields: [], order: [], limit: 1, offset: 0, extra: undefined };
    if (query.plan.index || query.table.indexesUnknown) {
      const { ordering, tieOrder } = query.plan;
      // Only `within` needs the very first row. Otherwise any row will do, so ties are left unsorted.
      const needed = query.within ? ordering : ordering.slice(0, ordering.length - tieOrder.length);
      return (
        (await this.read({ ...probe, plan: { ...query.plan, ordering: needed } }, limits)).length >
        0
      );
    }
    const { from, where } = scanBranch(compiler, probe);
    if (query.within) where.push(inRanges(compiler, query.within));
    const run = executor.with({ ...limits, table: query.table });
    return (await readRows(this.backend, run, [{ from, where, orderBy: [] }], probe)).length > 0;
  }

  /** Whether more than `rows` rows pass the filters. It reads no further than that. */
  hasMoreThan(
    table: Table,
    filters: Condition[],
    rows: number,
    limits: StatementLimits,
  ): Promise<boolean> {
    const { compiler, executor } = this.backend;
    const from = sql`${tableRef(table)}${whereClause(compiler, filters)}`;
    return exceeds(executor.with({ ...limits, table }), from, rows);
  }

  /** Whether, among the query's rows, `ties` or more have the same values in its whole order. An index must give it. */
  async hasTies(query: RowQuery, ties: number, limits: StatementLimits): Promise<boolean> {
    if (query.ranges.length === 0) return false;
    const { compiler, executor } = this.backend;
    const options = { ...limits, table: query.table };
    const { branches, followIndex } = await branchesOf(compiler, executor.with(options), query);
    const columns = query.order.map(({ column }) => column);
    const rows = unionAll(branches, numbered(compiler, columns), query.limit);
    const runs = await executor.with({ ...options, followIndex })(
      sql`SELECT 1 AS one FROM (${rows} LIMIT ${integer(query.limit)}) AS ahead
        GROUP BY ${join(columns.map((_, i) => raw(`c${i}`)))} HAVING count(*) >= ${integer(ties)} LIMIT 1`,
    );
    return runs.length > 0;
  }

  /** Returns the mean bytes that these columns' text and blobs take in the table's first few rows. */
  async meanBytes(table: Table, fields: Column[], limits: StatementLimits): Promise<number> {
    const run = this.backend.executor.with({ ...limits, table });
    const anyRows = { from: tableRef(table), where: [], orderBy: [] };
    const shape = { fields, order: [], limit: SIZE_SAMPLE, maxRowBytes: 0 };
    const rows = await readRows(this.backend, run, [anyRows], shape);
    return rows.reduce((total, { oversize = 0 }) => total + oversize / rows.length, 0);
  }

  /** Returns a cache key that is the same for two queries only if they give the same rows in the same form. */
  identify(query: RowQuery): string {
    const branch = scanBranch(this.backend.compiler, query);
    const { text, values } = pageStatement(
      this.backend,
      [branch],
      query as Omit<RowQuery, "extra">,
    );
    return digestOf(stringifyValues([query.table.version, text, values]));
  }

  /** Finds the row that a shortened cursor was made from, by its key, and returns its whole values. */
  async findValues(
    table: Table,
    order: Order,
    cursorValues: CursorValues,
    scope: Condition[],
    limits: StatementLimits,
  ): Promise<Values | null> {
    const { compiler, features, executor } = this.backend;
    const exact = scope.map(compiler.condition);
    let limit = 1;
    const floors: Sql[] = [];
    const orderBy: Sql[] = [];
    cursorValues.forEach((value, i) => {
      const { column } = order[i]!;
      if (table.key.length > 0 && !table.key.includes(column)) return;
      if (!isShortened(value)) {
        exact.push(
          compiler.condition(value === null ? { column, op: "null" } : { column, op: "eq", value }),
        );
        return;
      }
      const { matches, floor } = features.findShortened(column, value);
      if (matches) exact.push(matches);
      else limit = DIGEST_CANDIDATES;
      if (floor === null) return;
      floors.push(compiler.condition({ column, op: "gte", value: floor }));
      orderBy.push(compiler.orderBy(plainTerm(column, false, compiler.nullsHigh)));
    });
    // In a few collations a value can sort before its own prefix, so a second branch looks without the floor.
    const from = tableRef(table);
    const branches = [
      ...(floors.length > 0 ? [{ from, where: [...floors, ...exact], orderBy }] : []),
      { from, where: exact, orderBy: [] },
    ];
    const run = executor.with({ ...limits, table });
    const rows = await readRows(this.backend, run, branches, { fields: [], order, limit });
    return (
      rows
        .map((row) => row.values().slice(0, cursorValues.length))
        .find((values) => matchesDigests(cursorValues, values)) ?? null
    );
  }

  private extraOf(extra: NonNullable<RowQuery["extra"]>): Sql {
    const { compiler } = this.backend;
    if ("column" in extra) return compiler.column(extra.column);
    const cases = extra.rangeAmong.map(
      (range, i) => sql`WHEN ${inRanges(compiler, [range])} THEN ${integer(i + 1)}`,
    );
    return sql`CASE ${join(cases, " ")} ELSE 0 END`;
  }
}
