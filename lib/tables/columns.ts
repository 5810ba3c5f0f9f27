/** Finds the columns that a caller names. */

import { invalid, type Input } from "../failure";
import { formatTableName } from "../names";
import type { Column, Table } from "../paging/table";

export function findColumn(table: Table, name: string, input: Input): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  const near = table.columns.find(
    (candidate) => candidate.name.toLowerCase() === name.trim().toLowerCase(),
  );
  const hint = near ? ` Did you mean "${near.name}"?` : "";
  throw invalid(input, `${formatTableName(table.name)} has no column "${name}".${hint}`);
}

export function findSortable(table: Table, name: string, input: Input): Column {
  const column = findColumn(table, name, input);
  if (column.sortable) return column;
  throw invalid(
    input,
    `the database cannot order or compare values of "${name}" (${column.type}).`,
  );
}

export interface Fields {
  names: string[];
  input: Input;
  /** Whether a name that the table lacks is passed over. */
  ifPresent?: boolean;
}

export function chooseFields(table: Table, fields: Fields | undefined): Column[] {
  if (!fields) return table.columns;
  return [...new Set(fields.names)]
    .filter((name) => !fields.ifPresent || table.columns.some((column) => column.name === name))
    .map((name) => findColumn(table, name, fields.input));
}
