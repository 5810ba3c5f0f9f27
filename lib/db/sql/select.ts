/** Puts a compiler's fragments together into the SELECTs that read rows. */
import type { Condition } from "@/lib/paging/condition";
import type { Range } from "@/lib/paging/ranges";
import type { Column } from "@/lib/schema/table";
import type { Compiler } from "../dialect/compiler";
import type { Dialect } from "../dialect/dialect";
import type { SelectedColumn } from "../dialect/renderer";
import type { Branch, ExportRows, RowQuery, Seek } from "../dialect/row-query";
import {
  all,
  anyOfAll,
  identifier,
  integer,
  join,
  list,
  NO_LIMIT,
  raw,
  sql,
  tableRef,
  type Sql,
} from "./fragments";
import { withJoins } from "./joins";
import { numbered, packing, SEPARATOR, SPARE_COLUMNS, type RowShape } from "./packing";

export interface PageShape extends RowShape {
  limit: number;
  offset?: number;
  /** A test on the rows that remain after the limit. */
  keep?: Sql;
}

/** Writes a page as one statement, so that it sees one snapshot. Only the rows that make the page are rendered. */
export function pageStatement(dialect: Dialect, branches: Branch[], shape: PageShape): Sql {
  const { limit, offset = 0, keep, extra } = shape;
  const { outputs, packed, join: more } = packing(dialect, shape);
  const paging = raw(`LIMIT ${limit}${offset > 0 ? ` OFFSET ${offset}` : ""}`);
  if (!dialect.renderer.aggregate) {
    const row = extra ? sql`concat(${packed}, ${SEPARATOR}, ${extra})` : packed;
    const text = keep ? sql`CASE WHEN ${keep} THEN ${row} ELSE '' END` : row;
    return sql`${inTurn(branches, [sql`${text} AS packed`], offset + limit)} ${paging}`;
  }
  const rows = unionAll(
    branches,
    [
      ...outputs,
      ...(keep ? [sql`${keep} AS kept`] : []),
      ...(extra ? [sql`${extra} AS extra`] : []),
    ],
    offset + limit,
  );
  return sql`SELECT ${packed} AS packed FROM (${rows} ${paging}) AS page ${more}${raw(keep ? " WHERE page.kept" : "")}`;
}

/**
 * Joins the branches with UNION ALL, which runs them in turn and stops once it has enough rows. An ORDER BY around them
 * would run them all.
 */
export function unionAll(branches: Branch[], outputs: Sql[], max = Number.MAX_SAFE_INTEGER): Sql {
  if (branches.length === 1) return selectBranch(branches[0]!, outputs);
  const parts = branches.map(
    (branch) => sql`SELECT * FROM (${selectBranch(branch, outputs)} LIMIT ${integer(max)}) AS part`,
  );
  return join(parts, " UNION ALL ");
}

/** Does the same with no subquery, for a database that may not keep the order of one. It must be the whole statement. */
export function inTurn(branches: Branch[], outputs: Sql[], max = Number.MAX_SAFE_INTEGER): Sql {
  if (branches.length === 1) return selectBranch(branches[0]!, outputs);
  const parts = branches.map(
    (branch) => sql`(${selectBranch(branch, outputs)} LIMIT ${integer(max)})`,
  );
  return join(parts, " UNION ALL ");
}

/** Makes a FROM item of the branches' rows, for a statement that writes these fields of them. */
export function asSubquery(
  compiler: Pick<Compiler, "column">,
  { branches, fields }: ExportRows,
): { from: Sql; selected: SelectedColumn[] } {
  return {
    // The LIMIT makes the outer statement keep the subquery's order.
    from: sql`(${unionAll(branches, numbered(compiler, fields))} ${NO_LIMIT}) AS page`,
    selected: fields.map((column, i) => ({ column, ref: raw(`page.c${i}`) })),
  };
}

export function selectBranch({ from, where, orderBy }: Branch, outputs: Sql[]): Sql {
  const ordering = orderBy.length > 0 ? sql` ORDER BY ${join(orderBy)}` : raw("");
  return sql`SELECT ${list(outputs, ", ", "1")} FROM ${from} WHERE ${all(where)}${ordering}`;
}

/** Reads all the ranges in one SELECT. With no index to follow, each range would otherwise be a scan of its own. */
export function scanBranch(compiler: Compiler, query: RowQuery): Branch {
  if (query.table.ownOrder) return ownOrderBranch(compiler, query);
  const { table, joined } = withJoins(
    query.table,
    query.order.map(({ column }) => column),
  );
  const inJoin = <T extends { column: Column }>(item: T): T => ({
    ...item,
    column: joined(item.column),
  });
  const [order, ranges] = [query.order.map(inJoin), query.ranges.map((range) => range.map(inJoin))];
  return {
    from: tableRef(table),
    where: [inRanges(compiler, ranges), ...query.filters.map(compiler.condition)],
    orderBy:
      table.key.length > 0
        ? order.map(compiler.orderBy)
        : keylessOrder(compiler, { ...query, order }),
  };
}

/** Rows come in their own order with no ORDER BY, and so can stop early. Only to read backwards are they numbered. */
function ownOrderBranch(compiler: Compiler, query: RowQuery): Branch {
  const { table, filters, ranges, order, backward } = query;
  const where = [inRanges(compiler, ranges), ...filters.map(compiler.condition)];
  const hasOrder = table.ownOrder!.unordered.query?.hasOrder ?? true;
  if (compiler.rowNumber && order.length > 0 && (hasOrder || backward))
    return numberedBranch(query, where, compiler.rowNumber);
  if (!backward || order.length === 0) return { from: tableRef(table), where, orderBy: [] };
  const position = identifier(table.ownOrder!.position.name);
  return {
    from: sql`(SELECT t.*, row_number() OVER () AS ${position} FROM (SELECT * FROM ${tableRef(table)} ${NO_LIMIT}) AS t) AS t`,
    where,
    orderBy: [sql`t.${position} DESC`],
  };
}

/** Where the database may not keep a subquery's order, ordered rows are numbered, though no more of them than are wanted. */
function numberedBranch(
  { table, filters, backward, mostRows }: RowQuery,
  where: Sql[],
  rowNumber: Sql,
): Branch {
  const position = identifier(table.ownOrder!.position.name);
  const wanted = backward ? undefined : mostRows;
  const first = wanted && filters.length === 0 && table.query!.ordered?.first?.(wanted);
  const from = first ? sql`(${first as Sql}) AS t` : tableRef(table);
  const limit = wanted ? sql`LIMIT ${integer(wanted)}` : NO_LIMIT;
  return {
    from: sql`(SELECT t.*, ${rowNumber} AS ${position} FROM ${from} WHERE ${all(where)} ${limit}) AS t`,
    where: [],
    orderBy: [sql`t.${position}${raw(backward ? " DESC" : "")}`],
  };
}

/**
 * Reads a query whose plan has no index. One may still lie behind a view or on another server, and it can seek only if
 * each range is a SELECT of its own.
 */
export function withoutIndex(compiler: Compiler, query: RowQuery): Seek {
  const { table, ranges } = query;
  if (!table.indexesUnknown || ranges.length === 0)
    return { branches: [scanBranch(compiler, query)] };
  return {
    branches: ranges.map((range) => scanBranch(compiler, { ...query, ranges: [range] })),
    followIndex: true,
  };
}

export function inRanges(compiler: Compiler, ranges: Range[]): Sql {
  return anyOfAll(ranges, compiler.condition);
}

/** Writes a WHERE clause, or nothing if there are no filters: some databases count faster with none at all. */
export function whereClause(compiler: Pick<Compiler, "condition">, filters: Condition[]): Sql {
  return filters.length > 0 ? sql` WHERE ${all(filters.map(compiler.condition))}` : raw("");
}

/**
 * Selects columns under their own names, so that a subquery called `t` can stand in for the table. For a path it selects
 * the column that the path starts from.
 */
export function selectByName(compiler: Pick<Compiler, "column">, columns: Column[]): Sql[] {
  return [...new Set(columns.map((column) => column.path?.root ?? column))].map(
    (column) => sql`${compiler.column(column)} AS ${identifier(column.name)}`,
  );
}

/** Orders a table that has no key by every column, so that rows which tie come in the same order every time. */
function keylessOrder(compiler: Compiler, { table, order, backward }: RowQuery): Sql[] {
  const maxTerms = compiler.maxColumns - SPARE_COLUMNS;
  const tieBreaks = compiler.tieBreaks(table.columns, maxTerms - table.columns.length);
  return [
    ...order.slice(0, maxTerms).map(compiler.orderBy),
    ...tieBreaks.map((term) => (backward ? sql`${term} DESC` : term)),
  ];
}
