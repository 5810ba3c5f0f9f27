import { formatName, type ColumnName } from "@/lib/schema/names";
import type { Column, Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import type { Context } from "../context/context";
import { columnOf, followPath, type Path } from "./paths";

export interface Fields {
  names: ColumnName[];
  input: Input;
  /** Whether a name that the table lacks is ignored, and not refused. */
  ifPresent?: boolean;
}

/** A column of each row that is returned, and the way to it. */
export interface Field {
  column: Column;
  path: Path;
}

const MAX_PATHS = 50;

export async function chooseFields(
  context: Context,
  table: Table,
  fields: Fields | undefined,
): Promise<Column[]> {
  return fields
    ? (await followFields(context, table, fields)).map(({ column }) => column)
    : table.columns;
}

export async function followFields(
  context: Context,
  table: Table,
  fields: Fields | undefined,
): Promise<Field[]> {
  if (!fields)
    return table.columns.map((column) => ({
      column,
      path: { relations: [], table, readable: table.columns, column },
    }));
  const isOwn = ({ name }: ColumnName): boolean =>
    table.columns.some((column) => column.name === name);
  const names = [...new Map(fields.names.map((name) => [formatName(name), name])).values()];
  if (names.filter((name) => name.dotted && !isOwn(name)).length > MAX_PATHS)
    throw invalid(fields.input, `at most ${MAX_PATHS} fields can be paths.`);
  const found = new Map<string, Field>();
  for (const name of names.filter((one) => !fields.ifPresent || isOwn(one))) {
    const path = await followPath(context, table, name, fields.input);
    found.set(name.name, { column: columnOf(context, path, name.name), path });
  }
  return [...found.values()];
}
