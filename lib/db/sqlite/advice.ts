import { createHash } from "node:crypto";
import { quoteName } from "../../names";
import type { Table, Term } from "../../paging/table";

export function createIndex(table: Table, terms: Term[]): string | null {
  if (table.kind !== "table") return null;
  const items = terms.flatMap(({ column, descending, nullsFirst }) => {
    const name = quoteName(column.name);
    const item = descending ? `${name} DESC` : name;
    // SQLite's indexes take no NULLS FIRST or LAST; a flag before the column does the same.
    return nullsFirst === descending
      ? [`${name} IS NULL${nullsFirst ? " DESC" : ""}`, item]
      : [item];
  });
  const definition = `${quoteName(table.name.name)} (${items.join(", ")})`;
  const suffix = createHash("sha256").update(definition).digest("hex").slice(0, 4);
  const name = [table.name.name, ...terms.map(({ column }) => column.name), suffix].join("_");
  return `CREATE INDEX ${quoteName(name)} ON ${definition};`;
}
