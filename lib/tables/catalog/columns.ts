/** Finds the columns that a caller names. */
import { distance } from "fastest-levenshtein";
import { formatTableName } from "@/lib/schema/names";
import type { Column, Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";

/** No database allows a longer name, so the rest of one is not compared. */
const LONGEST_NAME = 200;

export function findColumn(table: Table, name: string, input: Input): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  throw invalid(
    input,
    `${formatTableName(table.name)} has no column "${name}".${suggest(name, table.columns)}`,
  );
}

/** Returns a sentence that offers the nearest name, if any has enough in common with this one. */
export function suggest(name: string, columns: Column[]): string {
  const wanted = name.trim().toLowerCase().slice(0, LONGEST_NAME);
  const [nearest] = columns
    .map((column) => ({ ...column, edits: distance(wanted, column.name.toLowerCase()) }))
    .filter((other) => other.edits <= Math.max(wanted.length, other.name.length) / 2)
    .sort((a, b) => a.edits - b.edits);
  return nearest ? ` Did you mean "${nearest.name}"?` : "";
}

export function checkSortable({ name, type, sortable }: Column, input: Input): void {
  if (!sortable)
    throw invalid(input, `the database cannot order or compare values of "${name}" (${type}).`);
}
