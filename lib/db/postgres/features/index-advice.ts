import { qualifiedName } from "@/lib/db/sql/fragments";
import { quoteName } from "@/lib/schema/names";
import type { Table, Term } from "@/lib/schema/table";
import { tableTraitsOf, traitsOf } from "../catalog/traits";
import { direction } from "../compile/conditions";

export function indexAdvice(table: Table, terms: Term[]): string | null {
  const { children } = tableTraitsOf(table);
  const spell = (list: Term[]): string =>
    list.map((term) => quoteName(term.column.name) + direction(term)).join(", ");
  // No index can hold ctid, so a table with no key may have the best one already.
  const exists = table.indexes.some((index) => spell(index.terms) === spell(terms));
  const seekable = terms.every(({ column }) => traitsOf(column).seekable);
  if (exists || !seekable || children === "inherited") return null;
  // CONCURRENTLY lets writes go on meanwhile. Partitioned tables do not allow it.
  return `CREATE INDEX ${children ? "" : "CONCURRENTLY "}ON ${qualifiedName(table)} (${spell(terms)});`;
}
