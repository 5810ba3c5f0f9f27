/**
 * Writes ORDER BY terms. A sort sees only the first `max_sort_length` bytes of a value while a comparison sees it all,
 * which would lose rows. A limit that is high enough for any value makes every sort of text slow. So a sort carries a
 * guard that fails on a value that is too long, and the runner then tries again with a higher limit.
 */
import { columnRef, join, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Column, Term } from "@/lib/schema/table";
import { kindOf, traitsOf } from "../catalog/traits";
import { sortParts } from "./members";
import { comparable, isNull, storedValue } from "./values";

/** A collation's sort key takes up to this many bytes for each byte of text. */
const KEY_BYTES = 8;

export const LONGEST_SORTED = 65_536;

/** The limits to try in turn. The first is enough for any column that an index can hold. */
export const SORT_LENGTHS = [512, 8192, LONGEST_SORTED].map((bytes) => bytes * KEY_BYTES);

/** The guard overflows a DOUBLE, and the server's message quotes this beginning of it. */
export const GUARD = "exp(7777 *";
export const GUARD_FAILED = /exp\(+7777 \*/;

/** Writes a term that an index can give. */
export function indexOrder({ column, descending }: Term): Sql {
  return sql`${columnRef(column)}${raw(descending ? " DESC" : "")}`;
}

export function orderBy({ column, descending, nullsFirst }: Term): Sql {
  const ref = columnRef(column);
  const parts = kindOf(column) === "member" ? sortParts(ref) : [sortKey(column)];
  return join([
    // It goes first, since the planner may drop the terms after a unique column.
    ...(mayBeLong(column)
      ? [
          sql`${raw(GUARD)} (coalesce(octet_length(${ref}), 0) * ${raw(`${KEY_BYTES}`)} > @@max_sort_length))`,
        ]
      : []),
    ...(nullsFirst === descending ? [sql`${isNull(ref)}${raw(nullsFirst ? " DESC" : "")}`] : []),
    ...parts.map((part) => sql`${part}${raw(descending ? " DESC" : "")}`),
  ]);
}

/** Under a LIMIT, MariaDB sorts a TINYTEXT or TEXT column by only a quarter of what it can hold, but not an expression. */
function sortKey(column: Column): Sql {
  return /^(tiny)?text/.test(column.type) ? sql`concat(${columnRef(column)})` : comparable(column);
}

function mayBeLong(column: Column): boolean {
  const { length = Infinity } = traitsOf(column);
  return (
    ["text", "label", "bytes", "json", "member"].includes(kindOf(column)) &&
    length * KEY_BYTES > SORT_LENGTHS[0]!
  );
}

/** Digests separate values that tie in a collation or past the sort's limit, and keep the sort's keys short. */
export function tieBreaks(columns: Column[]): Sql[] {
  const digests = columns
    .filter((column) => ["text", "label", "bytes", "json", "geometry"].includes(kindOf(column)))
    .map((column) => {
      const ref = columnRef(column);
      return sql`coalesce(sha2(${column.holdsText ? storedValue(column, ref) : ref}, 224), '')`;
    });
  return digests.length > 0 ? [sql`sha2(concat(${join(digests, ", ',', ")}), 224)`] : [];
}
