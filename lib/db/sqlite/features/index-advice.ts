import { createHash } from "node:crypto";
import { quoteName } from "@/lib/schema/names";
import type { Table, Term } from "@/lib/schema/table";
import { traitsOf } from "../catalog/traits";

export interface IndexItem {
  name: string;
  descending: boolean;
  nullsFirst: boolean;
  /** Set where the column's own collation is missing. */
  binary?: true;
}

export function indexAdvice(table: Table, terms: Term[]): string | null {
  return table.kind === "table" ? `${nameIndex(table.name.name, itemsOf(terms)).statement};` : null;
}

export function itemsOf(terms: Term[]): IndexItem[] {
  return terms.map(({ column, descending, nullsFirst }) => ({
    name: column.name,
    descending,
    nullsFirst,
    ...(traitsOf(column).missingCollation && { binary: true }),
  }));
}

/** Writes an index's CREATE statement. The same index always gets the same name. */
export function nameIndex(table: string, items: IndexItem[]): { name: string; statement: string } {
  const parts = items.flatMap(({ name, descending, nullsFirst, binary }) => {
    const column = quoteName(name);
    const part = column + (binary ? " COLLATE BINARY" : "") + (descending ? " DESC" : "");
    // SQLite's indexes take no NULLS FIRST or LAST; a flag before the column does the same.
    return nullsFirst === descending
      ? [`${column} IS NULL${nullsFirst ? " DESC" : ""}`, part]
      : [part];
  });
  const definition = `${quoteName(table)} (${parts.join(", ")})`;
  const suffix = createHash("sha256").update(definition).digest("hex").slice(0, 4);
  const name = [table, ...items.map((item) => item.name), suffix].join("_");
  return { name, statement: `CREATE INDEX ${quoteName(name)} ON ${definition}` };
}
