import type { Condition } from "../paging/condition";
import type { Range } from "../paging/ranges";
import type { Column } from "../paging/table";
import type { Dialect } from "./dialect";
import { numbered, packing, type RowShape } from "./packing";
import type { Copy } from "./runner";
import {
  all,
  any,
  identifier,
  integer,
  join,
  list,
  NO_LIMIT,
  raw,
  sql,
  tableRef,
  type Sql,
} from "./sql";
import type { Branch, RowQuery, Seek } from "./types";

export interface Shape extends RowShape {
  limit: number;
  offset?: number;
  /** A test applied after the limit. */
  keep?: Sql;
}

/** One statement, and so one snapshot, for a page. Only rows that make the page are rendered. */
export function pageStatement(dialect: Dialect, branches: Branch[], shape: Shape): Sql {
  const { limit, offset = 0, keep, extra } = shape;
  const { outputs, packed, join: more } = packing(dialect, shape);
  const rows = inTurn(
    branches,
    [
      ...outputs,
      ...(keep ? [sql`${keep} AS kept`] : []),
      ...(extra ? [sql`${extra} AS extra`] : []),
    ],
    offset + limit,
  );
  const window = raw(`LIMIT ${limit}${offset > 0 ? ` OFFSET ${offset}` : ""}`);
  return sql`SELECT ${packed} AS packed FROM (${rows} ${window}) AS page ${more}${raw(keep ? " WHERE page.kept" : "")}`;
}

/** One statement for every row of a list. The LIMIT keeps the subquery's order. */
export function wholeStatement(
  dialect: Dialect,
  branches: Branch[],
  fields: Column[],
  copy: Copy,
): Sql {
  const rows = inTurn(branches, numbered(dialect, fields));
  return dialect.copyStatement(
    sql`(${rows} ${NO_LIMIT}) AS page`,
    fields.map((column, i) => ({ column, ref: raw(`page.c${i}`) })),
    copy,
  );
}

/**
 * The branches' rows, each branch's after the last's. UNION ALL runs them in turn and stops when no more
 * rows are wanted; an ORDER BY around them would run them all.
 */
export function inTurn(branches: Branch[], outputs: Sql[], most = Number.MAX_SAFE_INTEGER): Sql {
  if (branches.length === 1) return branchSelect(branches[0]!, outputs);
  const parts = branches.map(
    (branch) =>
      sql`SELECT * FROM (${branchSelect(branch, outputs)} LIMIT ${integer(most)}) AS part`,
  );
  return join(parts, " UNION ALL ");
}

export function branchSelect({ from, where, orderBy }: Branch, outputs: Sql[]): Sql {
  const ordering = orderBy.length > 0 ? sql` ORDER BY ${join(orderBy)}` : raw("");
  return sql`SELECT ${list(outputs, ", ", "1")} FROM ${from} WHERE ${all(where)}${ordering}`;
}

/** With no index to follow, each range would be a scan of its own. This reads them all in one. */
export function scanBranch(dialect: Dialect, query: RowQuery): Branch {
  const { table, filters, ranges, order, backward } = query;
  const tieBreaks = table.key.length === 0 ? table.columns.flatMap(dialect.tieBreaks) : [];
  return {
    from: tableRef(table),
    where: [inRanges(dialect, ranges), ...filters.map(dialect.condition)],
    orderBy: [
      ...order.map(dialect.orderBy),
      ...tieBreaks.map((item) => (backward ? sql`${item} DESC` : item)),
    ],
  };
}

/** Behind a view or on another server there may be an index, which can seek only if each range is read apart. */
export function withoutIndex(dialect: Dialect, query: RowQuery): Seek {
  const { table, ranges } = query;
  if (!table.opaque || ranges.length === 0) return { branches: [scanBranch(dialect, query)] };
  return {
    branches: ranges.map((range) => scanBranch(dialect, { ...query, ranges: [range] })),
    followIndex: true,
  };
}

export function inRanges(dialect: Dialect, ranges: Range[]): Sql {
  return any(ranges.map((range) => all(range.map(dialect.condition))));
}

/** A WHERE clause, or nothing: SQLite counts a table faster when there is none at all. */
export function whereClause(dialect: Pick<Dialect, "condition">, filters: Condition[]): Sql {
  return filters.length > 0 ? sql` WHERE ${all(filters.map(dialect.condition))}` : raw("");
}

/** Outputs that keep their columns' names, so that a subquery called `t` can stand in for the table. */
export function passOn(dialect: Pick<Dialect, "output">, columns: Column[]): Sql[] {
  return [...new Set(columns)].map(
    (column) => sql`${dialect.output(column)} AS ${identifier(column.name)}`,
  );
}
