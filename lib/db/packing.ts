/**
 * A page's rows leave the database as one text. Each row is JSON already, and every driver, Prisma and the hop
 * between processes would otherwise pay again for each.
 */
import { LRUCache } from "lru-cache";
import type { Order } from "../paging/order";
import type { Values } from "../paging/place";
import type { Column } from "../paging/table";
import type { Dialect } from "./dialect";
import { integer, join, raw, sql, type Sql } from "./sql";
import type { Row, Selected } from "./types";

export interface RowShape {
  fields: Column[];
  /** The columns whose values name each row's place. */
  order: Order;
  truncate?: number;
  /** A row of more bytes than this is withheld. */
  mostBytes?: number;
  /** A number to return with each row. */
  extra?: Sql;
}

interface Packing {
  /** Of the subquery called `page`. */
  outputs: Sql[];
  packed: Sql;
  join: Sql;
}

/** No JSON holds this control character as it is. */
const SEPARATOR = "\x1e";
const SMALL_CUT = 10_000;

/** Writing this SQL is most of the work of making a statement, and it is the same for every page of a walk. */
const packings = new LRUCache<string, Packing>({
  maxSize: 4_000_000,
  sizeCalculation: ({ packed }) => packed.sql.length,
});
const serials = new WeakMap<Column, number>();
let lastSerial = 0;

export function packing(dialect: Dialect, shape: RowShape): Packing {
  const { fields, order, truncate, mostBytes, extra } = shape;
  const key = `${fields.map(serialOf)} ${order.map(({ column }) => serialOf(column))} ${truncate} ${mostBytes} ${!extra} ${dialect.nullsHigh}`;
  const found = packings.get(key) ?? writePacking(dialect, shape);
  packings.set(key, found);
  return found;
}

function serialOf(column: Column): number {
  if (!serials.has(column)) serials.set(column, ++lastSerial);
  return serials.get(column)!;
}

function writePacking(
  dialect: Dialect,
  { fields, order, truncate, mostBytes, extra }: RowShape,
): Packing {
  const ordered = order.map(({ column }) => column);
  const columns = [...new Set([...fields, ...ordered])];
  const selected = (column: Column): Selected => ({
    column,
    ref: raw(`page.c${columns.indexOf(column)}`),
  });
  const {
    json,
    place,
    cut,
    join: more = raw(""),
  } = dialect.render(fields.map(selected), ordered.map(selected), truncate);
  const separator = raw(`'${SEPARATOR}'`);
  const parts = (...own: Sql[]): Sql =>
    sql`concat(${join([...own, ...(extra ? [raw("page.extra")] : [])], `, ${separator.sql}, `)})`;
  let row = parts(json, place, ...(cut ? [cut] : []));

  // Cut fields are small, but the order's values are always read whole.
  const measured = truncate !== undefined && truncate <= SMALL_CUT ? ordered : columns;
  const sizes = measured.flatMap((column) => dialect.sizeOf(selected(column)) ?? []);
  if (mostBytes !== undefined && sizes.length > 0) {
    // A withheld row has its size in place of its JSON.
    const withheld = parts(sum(sizes), raw("'[]'"), ...(cut ? [raw("''")] : []));
    row = sql`CASE WHEN ${sum(sizes)} <= ${integer(mostBytes)} THEN ${row} ELSE ${withheld} END`;
  }
  // Over a subquery with a LIMIT, both databases aggregate in that subquery's order.
  return {
    outputs: numbered(dialect, columns),
    packed: sql`string_agg(${row}, ${separator})`,
    join: more,
  };
}

export function numbered(dialect: Dialect, columns: Column[]): Sql[] {
  return columns.map((column, i) => sql`${dialect.output(column)} AS ${raw(`c${i}`)}`);
}

/** In halves, since SQLite limits how deep an expression goes. */
function sum(terms: Sql[]): Sql {
  const half = terms.length >> 1;
  return half === 0 ? terms[0]! : sql`(${sum(terms.slice(0, half))} + ${sum(terms.slice(half))})`;
}

export function unpack(
  dialect: Dialect,
  packed: string | null,
  { fields, order, truncate, extra }: RowShape,
): Row[] {
  const parts = packed === null ? [] : dialect.decodeJson(packed).split(SEPARATOR);
  const rows: Row[] = [];
  for (let i = 0; i < parts.length;) {
    const [json, place] = [parts[i++]!, parts[i++]!];
    const cut = truncate === undefined ? "" : parts[i++]!;
    rows.push({
      json,
      withheld: json[0] === "{" ? undefined : Number(json),
      cut: cut.includes("1") ? fields.filter((_, at) => cut[at] === "1") : [],
      extra: extra ? Number(parts[i++]) : NaN,
      values: () =>
        (JSON.parse(place) as Values).map((value, at) =>
          value === null ? null : dialect.decodeValue(order[at]!.column, value),
        ),
    });
  }
  return rows;
}
