/** Describes the tables that foreign keys point at. What is learned lasts as long as the pointing table's description. */
import { formatTableName } from "@/lib/schema/names";
import type { Column, Table } from "@/lib/schema/table";
import { isFailure } from "@/lib/shared/failure";
import { seekLimits, type Context } from "../context/context";
import { configure, isHidden } from "./configure";

/** Where a foreign key of one column points. */
export interface Target {
  table: Table;
  key: Column;
}

const related = new WeakMap<Table, Map<string, Table | null>>();

/** Whether other tables have been described for this one. Its own version does not show when they change. */
export function hasRelated(table: Table): boolean {
  return related.has(table);
}

/** Returns null unless the column alone is a foreign key, and both of its ends can be read. */
export async function findTarget(
  context: Context,
  from: Table,
  column: Column,
): Promise<Target | null> {
  const foreignKey = from.foreignKeys.find(
    ({ columns }) => columns.length === 1 && columns[0] === column.name,
  );
  if (!foreignKey) return null;
  const known = related.get(from) ?? new Map<string, Table | null>();
  related.set(from, known);
  const name = formatTableName(foreignKey.table);
  if (!known.has(name)) {
    const found = await context.database
      .describeTable(foreignKey.table, seekLimits(context))
      .catch((error: unknown) => (isFailure(error, "unreadable") ? null : Promise.reject(error)));
    known.set(name, found && !isHidden(context, found) ? configure(context, found) : null);
  }
  const table = known.get(name);
  const key = table?.columns.find(
    (candidate) => candidate.name === foreignKey.referencedColumns[0],
  );
  return table && key ? { table, key } : null;
}
