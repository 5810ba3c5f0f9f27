import { qualifiedName } from "@/lib/db/sql/fragments";
import { reverseOrder } from "@/lib/paging/order";
import { quoteName } from "@/lib/schema/names";
import type { Table, Term } from "@/lib/schema/table";
import { digestOf } from "@/lib/shared/digest";
import type { Server } from "../catalog/server";
import { kindOf, traitsOf } from "../catalog/traits";
import { spell } from "../compile/spelling";

/** InnoDB's limits on an index. */
const MAX_BYTES = 3072;
const MAX_COLUMNS = 16;

export function indexAdvice(server: Server, table: Table, terms: Term[]): string | null {
  const bytes = terms.reduce((sum, { column }) => sum + 4 * (traitsOf(column).length ?? 8), 0);
  // An index holds only a prefix of TEXT or BLOB, and has no NULLS LAST.
  const canHold = ({ column, descending, nullsFirst }: Term): boolean =>
    !/^(\w*(text|blob)|json)/.test(column.type) &&
    kindOf(column) !== "set" &&
    (nullsFirst !== descending || !column.nullable);
  if (
    table.kind !== "table" ||
    bytes > MAX_BYTES ||
    terms.length > MAX_COLUMNS ||
    !terms.every(canHold)
  )
    return null;
  const isOneWay = !server.flavor.reversesDescending && terms.some(({ descending }) => descending);
  const isThere = (way: Term[]): boolean =>
    table.indexes.some((index) =>
      way.every(
        ({ column, descending }, i) =>
          index.terms[i]?.column === column && index.terms[i].descending === descending,
      ),
    );
  const ways = isOneWay ? [terms, reverseOrder(terms)].filter((way) => !isThere(way)) : [terms];
  return ways.map((way) => createIndex(table, way)).join("\n") || null;
}

function createIndex(table: Table, terms: Term[]): string {
  const parts = terms
    .map(({ column, descending }) => quoteName(column.name) + (descending ? " DESC" : ""))
    .join(", ");
  const name = `${terms
    .map(({ column }) => column.name)
    .join("_")
    .slice(0, 50)}_${digestOf(parts).slice(0, 4)}`;
  return spell({
    strings: [`CREATE INDEX ${quoteName(name)} ON ${qualifiedName(table)} (${parts});`],
    values: [],
  });
}
