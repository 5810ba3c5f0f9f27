import type { Column } from "../paging/table";
import { all, any, join, list, raw, type Sql, sql, tableRef } from "./sql";
import type { Branch, Dialect, RowQuery, Selected } from "./types";

export interface RenderedRow {
  json: string;
  place: string;
}

type Shape = Pick<RowQuery, "fields" | "order" | "limit" | "offset">;

/**
 * One statement, and so one snapshot, for a page. The branches are joined by UNION ALL, which runs
 * them in turn and stops at the limit; an ORDER BY around them would run them all. Only rows that
 * make the page are rendered.
 */
export function pageStatement(dialect: Dialect, branches: Branch[], shape: Shape): Sql {
  const ordered = shape.order.map(({ column }) => column);
  const columns = [...new Set([...shape.fields, ...ordered])];
  const outputs = list(
    columns.map((column, i) => sql`${dialect.output(column)} AS ${raw(`c${i}`)}`),
    ", ",
    "1",
  );
  const select = ({ from, where, orderBy }: Branch): Sql => {
    const ordering = orderBy.length > 0 ? sql` ORDER BY ${join(orderBy)}` : raw("");
    return sql`SELECT ${outputs} FROM ${from} WHERE ${all(where)}${ordering}`;
  };
  const each = raw(`LIMIT ${shape.offset + shape.limit}`);
  const rows =
    branches.length === 1
      ? select(branches[0]!)
      : join(
          branches.map((branch) => sql`SELECT * FROM (${select(branch)} ${each}) AS part`),
          " UNION ALL ",
        );
  const window = raw(`LIMIT ${shape.limit}${shape.offset > 0 ? ` OFFSET ${shape.offset}` : ""}`);
  const selected = (column: Column): Selected => ({
    column,
    ref: raw(`page.c${columns.indexOf(column)}`),
  });
  const rendering = dialect.render(shape.fields.map(selected), ordered.map(selected));
  return sql`SELECT ${rendering.json} AS json, ${rendering.place} AS place FROM (${rows} ${window}) AS page ${rendering.join ?? raw("")}`;
}

/** With no index to follow, each range would be a scan of its own. This reads them all in one. */
export function scanBranch(dialect: Dialect, query: RowQuery): Branch {
  const { table, filters, ranges, order, backward } = query;
  const inRange = any(ranges.map((range) => all(range.map(dialect.condition))));
  const tieBreaks = table.key.length === 0 ? table.columns.flatMap(dialect.tieBreaks) : [];
  return {
    from: tableRef(table),
    where: [inRange, ...filters.map(dialect.condition)],
    orderBy: [
      ...order.map(dialect.orderBy),
      ...tieBreaks.map((item) => (backward ? sql`${item} DESC` : item)),
    ],
  };
}
