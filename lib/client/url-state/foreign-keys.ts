import { tablePath } from "../api/paths";
import type { KeyInfo, Row } from "../api/types";
import { plainText } from "../cells/cells";
import { withFilters } from "./filters";

/** The filters for the rows that a foreign key joins to this one. Null if a value that it needs is not at hand. */
export function joinedRows(row: Row, key: KeyInfo, direction: "out" | "in"): string | null {
  const [own, other] =
    direction === "out"
      ? [key.columns, key.referenced_columns]
      : [key.referenced_columns, key.columns];
  const known = own.every(
    (name) => (row.values[name] ?? null) !== null && !row.truncated.includes(name),
  );
  if (!known || own.length !== other.length) return null;
  const filters = own.map((name, i) => ({
    column: { name: other[i]! },
    op: "eq",
    values: [plainText(row.values[name])],
  }));
  return withFilters("", filters);
}

/** The page for those rows. */
export function joinedPath(row: Row, key: KeyInfo, direction: "out" | "in"): string | null {
  const filters = joinedRows(row, key, direction);
  return filters && tablePath(key.table, filters);
}
