/** JSON:API allows only some names for types and attributes. These give a legal one to each table and column. */
import { visibleKey, type Table } from "@/lib/schema/table";

/**
 * Makes a name legal: letters, digits and all beyond ASCII may stand anywhere, and a hyphen, underscore or space only
 * inside.
 */
export function legalName(name: string): string {
  return (
    name.replace(/( *[^\w \u0080-\u{10FFFF}-] *)+/gu, "_").replace(/^[_ -]+|[_ -]+$/g, "") ||
    "value"
  );
}

/**
 * Each column's attribute, by the column's name. A key of one column named `id` has none: it is the item's id.
 * The names depend on the table alone, so that they are the same whatever `fields` chooses. Any `paths` are named last.
 */
export function attributeNames(table: Table, paths: string[] = []): Map<string, string> {
  const { columns } = table;
  const isId =
    visibleKey(table)
      .map(({ name }) => name)
      .join() === "id";
  const taken = new Set(["id", "type", ...columns.map(({ name }) => name)]);
  const names = new Map<string, string>();
  for (const name of [...columns.map((column) => column.name), ...paths]) {
    if (name === "id" && isId) continue;
    let attribute = legalName(name);
    if (attribute !== name || name === "id" || name === "type")
      while (taken.has(attribute)) attribute += "_value";
    taken.add(attribute);
    names.set(name, attribute);
  }
  return names;
}
