import { quoteName } from "../../names";
import type { Table, Term } from "../../paging/table";
import { qualifiedName } from "../sql";
import { direction } from "./conditions";
import { tableTraitsOf } from "./traits";

export function createIndex(table: Table, terms: Term[]): string | null {
  const { children } = tableTraitsOf(table);
  const spell = (list: Term[]): string =>
    list.map((term) => quoteName(term.column.name) + direction(term)).join(", ");
  // No index can hold ctid, so a table with no key may have the best one already.
  const exists = table.indexes.some((index) => spell(index.terms) === spell(terms));
  if (exists || children === "heirs") return null;
  // CONCURRENTLY lets writes go on meanwhile. Partitioned tables do not allow it.
  return `CREATE INDEX ${children ? "" : "CONCURRENTLY "}ON ${qualifiedName(table)} (${spell(terms)});`;
}
