/**
 * A page's rows leave the database packed into one text. Each row is JSON already, and the driver, Prisma and SQLite's
 * query process would each spend time on every separate row.
 */
import { LRUCache } from "lru-cache";
import type { Order } from "@/lib/paging/order";
import type { Values } from "@/lib/paging/place";
import type { Column } from "@/lib/schema/table";
import type { Compiler } from "../dialect/compiler";
import type { Dialect } from "../dialect/dialect";
import type { Renderer, SelectedColumn } from "../dialect/renderer";
import type { Row } from "../dialect/row-query";
import { concat, integer, raw, sql, type Sql } from "./fragments";

export interface RowShape {
  fields: Column[];
  /** The order whose values are returned with each row, for making cursors. */
  order: Order;
  truncate?: number;
  /** A row of more bytes than this comes back as its size alone. */
  maxRowBytes?: number;
  /** A number to return with each row. */
  extra?: Sql;
}

interface Packing {
  /** The SELECT list of the subquery called `page`. */
  outputs: Sql[];
  /** The aggregate over `page`. If the renderer has none, it is the text of one row of the table. */
  packed: Sql;
  join: Sql;
}

/** Goes between the pieces of the packed text. JSON always escapes this control character, so it cannot be in a row. */
export const SEPARATOR = "\x1e";
/** With `truncate` no higher than this, a field cannot make a row oversize. */
const SMALL_TRUNCATE = 10_000;

/** How many outputs a page's statement may need besides the table's columns. */
export const SPARE_COLUMNS = 3;

/**
 * A cache, because writing this SQL is most of the work of making a statement, and every page of a walk has the same.
 */
const packings = new LRUCache<string, Packing>({
  maxSize: 4_000_000,
  sizeCalculation: ({ packed, outputs }) => packed.sql.length + (outputs[0]?.sql.length ?? 0),
});
const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** Returns the SQL that renders rows of this shape and packs them. `unpack` reads the result. */
export function packing(dialect: Dialect, shape: RowShape): Packing {
  const { fields, order, truncate, maxRowBytes, extra } = shape;
  const key = `${fields.map(serialOf)} ${order.map(({ column }) => serialOf(column))} ${truncate} ${maxRowBytes} ${!extra}  ${serialOf(dialect.renderer)}`;
  let found = packings.get(key);
  if (!found) packings.set(key, (found = writePacking(dialect, shape)));
  return found;
}

/** Numbers an object, so that it can be part of a cache key. */
function serialOf(object: object): number {
  if (!serials.has(object)) serials.set(object, ++lastSerial);
  return serials.get(object)!;
}

function writePacking(
  { compiler, renderer }: Dialect,
  { fields, order, truncate, maxRowBytes, extra }: RowShape,
): Packing {
  const ordered = order.map(({ column }) => column);
  const columns = [...new Set([...fields, ...ordered])];
  // With too many columns to pass out, the subquery renders each row itself, even the rows that miss the page.
  const tooWide = columns.length + SPARE_COLUMNS > compiler.maxColumns;
  const selected = (column: Column): SelectedColumn => ({
    column,
    ref:
      tooWide || !renderer.aggregate
        ? compiler.column(column)
        : raw(`page.c${columns.indexOf(column)}`),
  });
  const {
    json,
    place,
    truncated,
    join: more = raw(""),
  } = renderer.render(fields.map(selected), ordered.map(selected), truncate);
  const separator = raw(`'${SEPARATOR}'`);
  const parts = (...own: (Sql | Sql[] | undefined)[]): Sql =>
    concat(mergeLiterals(own.flatMap((part) => (part ? [separator, part].flat() : [])).slice(1)));
  const number = extra && raw("page.extra");
  // Where the row is rendered outside the subquery, its number goes into the same call, which saves copying the row.
  const inRow = renderer.aggregate && !tooWide ? number : undefined;
  let row = parts(json, place, truncated, inRow);

  // Truncated fields are small and need no measuring. The order's values are always read whole.
  const measured = truncate !== undefined && truncate <= SMALL_TRUNCATE ? ordered : columns;
  const sizes = measured.flatMap((column) => renderer.sizeOf(selected(column)) ?? []);
  if (maxRowBytes !== undefined && sizes.length > 0) {
    // An oversize row has its size in place of its JSON.
    const oversize = parts(sum(sizes), raw("'[]'"), truncated && raw("''"), inRow);
    row = sql`CASE WHEN ${sum(sizes)} <= ${integer(maxRowBytes)} THEN ${row} ELSE ${oversize} END`;
  }
  if (!renderer.aggregate) return { outputs: [], packed: row, join: more };
  // This relies on the database aggregating a subquery with a LIMIT in that subquery's order.
  return {
    outputs: tooWide ? [sql`${row} AS c0`] : numbered(compiler, columns),
    packed: renderer.aggregate(tooWide ? parts(raw("page.c0"), number) : row, separator),
    join: more,
  };
}

const LITERAL = /^'[^'\\]*'$/;

/** Writes string literals that stand side by side as one, since each argument of `concat` is paid for in every row. */
function mergeLiterals(pieces: Sql[]): Sql[] {
  const isLiteral = (piece: Sql): boolean => piece.values.length === 0 && LITERAL.test(piece.sql);
  const merged: Sql[] = [];
  for (const piece of pieces) {
    const joins = merged.length > 0 && isLiteral(piece) && isLiteral(merged.at(-1)!);
    merged.push(joins ? raw(merged.pop()!.sql.slice(0, -1) + piece.sql.slice(1)) : piece);
  }
  return merged;
}

/** Selects the columns as `c0`, `c1` and so on. */
export function numbered(compiler: Pick<Compiler, "column">, columns: Column[]): Sql[] {
  return columns.map((column, i) => sql`${compiler.column(column)} AS ${raw(`c${i}`)}`);
}

/** Adds terms as a balanced tree, since a database may limit how deep an expression goes. */
function sum(terms: Sql[]): Sql {
  const half = terms.length >> 1;
  return half === 0 ? terms[0]! : sql`(${sum(terms.slice(0, half))} + ${sum(terms.slice(half))})`;
}

interface PackedRow extends Row {
  /** Its values in the order's columns, as the database wrote them. */
  place: string;
}

/** Splits the packed text into rows. */
export function unpack(
  renderer: Renderer,
  packed: string | null,
  { fields, order, truncate, extra }: RowShape,
): Row[] {
  const parts = packed === null ? [] : renderer.decodeJson(packed).split(SEPARATOR);
  // All the rows share this, since few are ever asked for their values.
  function values(this: PackedRow): Values {
    return (JSON.parse(this.place) as Values).map((value, at) =>
      value === null ? null : renderer.decodeValue(order[at]!.column, value),
    );
  }
  const rows: PackedRow[] = [];
  for (let i = 0; i < parts.length;) {
    const json = parts[i++]!;
    const place = parts[i++]!;
    const cuts = truncate === undefined ? undefined : parts[i++];
    rows.push({
      json,
      oversize: json[0] === "{" ? undefined : Number(json),
      truncated: cuts?.includes("1") ? flagged(fields, cuts) : NO_COLUMNS,
      extra: extra ? Number(parts[i++]) : NaN,
      place,
      values,
    });
  }
  return rows;
}

const NO_COLUMNS: readonly Column[] = [];

/** Returns the fields whose digit in `flags` is 1. */
function flagged(fields: Column[], flags: string): Column[] {
  return fields.filter((_, at) => flags[at] === "1");
}
