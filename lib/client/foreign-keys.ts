import { plainText } from "./cells";
import { withFilters } from "./filters";
import { tablePath } from "./paths";
import type { KeyInfo, Row } from "./shapes";

/** The page for the rows that a foreign key joins to this one. Null if a value that it needs is not at hand. */
export function joinedPath(row: Row, key: KeyInfo, direction: "out" | "in"): string | null {
  const [own, other] =
    direction === "out"
      ? [key.columns, key.referenced_columns]
      : [key.referenced_columns, key.columns];
  const known = own.every((name) => (row.values[name] ?? null) !== null && !row.cut.includes(name));
  if (!known || own.length !== other.length) return null;
  const filters = own.map((name, i) => ({
    column: other[i]!,
    op: "eq",
    values: [plainText(row.values[name])],
  }));
  return tablePath(key.table, withFilters("", filters));
}
