import type { Condition } from "../paging/condition";
import type { Order } from "../paging/order";
import type { Range } from "../paging/ranges";
import type { Column } from "../paging/table";
import type { Dialect } from "./dialect";
import { all, any, identifier, integer, join, list, raw, sql, tableRef, type Sql } from "./sql";
import type { Branch, Copy, RowQuery, Seek, Selected } from "./types";

const SMALL_CUT = 10_000;

export interface Shape {
  fields: Column[];
  /** The columns whose values name each row's place. */
  order: Order;
  limit: number;
  offset?: number;
  truncate?: number;
  mostBytes?: number;
  /** A test applied after the limit. */
  keep?: Sql;
  /** A number to return with each row. */
  extra?: Sql;
}

/** One statement, and so one snapshot, for a page. Only rows that make the page are rendered. */
export function pageStatement(dialect: Dialect, branches: Branch[], shape: Shape): Sql {
  const { fields, limit, offset = 0, keep, extra } = shape;
  const ordered = shape.order.map(({ column }) => column);
  const columns = [...new Set([...fields, ...ordered])];
  const outputs = [
    ...numbered(dialect, columns),
    ...(keep ? [sql`${keep} AS kept`] : []),
    ...(extra ? [sql`${extra} AS extra`] : []),
  ];
  const rows = inTurn(branches, outputs, offset + limit);
  const window = raw(`LIMIT ${limit}${offset > 0 ? ` OFFSET ${offset}` : ""}`);
  const selected = (column: Column): Selected => ({
    column,
    ref: raw(`page.c${columns.indexOf(column)}`),
  });
  const {
    json,
    place,
    cut,
    join: more = raw(""),
  } = dialect.render(fields.map(selected), ordered.map(selected), shape.truncate);
  // Cut fields are small, but the order's values are always read whole.
  const measured = shape.truncate !== undefined && shape.truncate <= SMALL_CUT ? ordered : columns;
  const sizes =
    shape.mostBytes === undefined
      ? []
      : measured.flatMap((column) => dialect.sizeOf(selected(column)) ?? []);
  const fits = sizes.length > 0 && sql`${sum(sizes)} <= ${integer(shape.mostBytes!)}`;
  const results = [
    // A withheld row has its size in place of its JSON.
    fits
      ? sql`CASE WHEN ${fits} THEN ${json} ELSE CAST(${sum(sizes)} AS text) END AS json`
      : sql`${json} AS json`,
    fits && ordered.some((column) => dialect.sizeOf(selected(column)))
      ? sql`CASE WHEN ${fits} THEN ${place} END AS place`
      : sql`${place} AS place`,
    ...(cut ? [sql`${cut} AS cut`] : []),
    ...(extra ? [raw("page.extra")] : []),
  ];
  return sql`SELECT ${join(results)} FROM (${rows} ${window}) AS page ${more}${raw(keep ? " WHERE page.kept" : "")}`;
}

/** In halves, since SQLite limits how deep an expression goes. */
function sum(terms: Sql[]): Sql {
  const half = terms.length >> 1;
  return half === 0 ? terms[0]! : sql`(${sum(terms.slice(0, half))} + ${sum(terms.slice(half))})`;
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
    sql`(${rows} LIMIT ${integer(Number.MAX_SAFE_INTEGER)}) AS page`,
    fields.map((column, i) => ({ column, ref: raw(`page.c${i}`) })),
    copy,
  );
}

function numbered(dialect: Dialect, columns: Column[]): Sql[] {
  return columns.map((column, i) => sql`${dialect.output(column)} AS ${raw(`c${i}`)}`);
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
