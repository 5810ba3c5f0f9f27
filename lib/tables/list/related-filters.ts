/** Binds a filter whose path follows foreign keys. It is bound on the last table's own column, and then carried back. */
import type { Condition } from "@/lib/paging/condition";
import { lookupsFor } from "@/lib/paging/lookups";
import type { Table } from "@/lib/schema/table";
import { seekLimits, type Context } from "../context/context";
import type { Filter } from "../context/selection";
import { OPERATORS, oppositeOf, type Bound } from "./operators";
import { columnOf, type Path } from "./paths";

/** A table of up to this many rows is scanned about as fast as a page is read along an index with a rare filter. */
const SMALL_TABLE_ROWS = 250_000;

const areSmall = new WeakMap<Table, boolean>();

export async function bindRelatedFilter(
  context: Context,
  path: Path,
  filter: Filter,
): Promise<Bound> {
  // A row that points nowhere passes any test that NULL does. Such a test is that no row passes its opposite.
  const opposite = oppositeOf(filter);
  const { op, inputs, zone } = opposite ?? filter;
  const bound = await OPERATORS[op]({
    context,
    table: path.table,
    column: path.column,
    inputs,
    zone,
  });
  let { conditions } = bound;
  for (const [i, relation] of [...path.relations.entries()].reverse()) {
    const column = columnOf(
      context,
      { ...path, relations: path.relations.slice(i) },
      filter.column.name,
    );
    const mayLookUp = !opposite && (await findsQuickly(context, relation.table, conditions));
    conditions = [context.database.paths.relatedCondition(relation, conditions, column, mayLookUp)];
  }
  return {
    ...bound,
    conditions: opposite
      ? [{ column: conditions[0]!.column, op: "not", all: conditions }]
      : conditions,
  };
}

/** Whether all the rows that pass can be listed for each page: an index finds them, or the table is small. */
async function findsQuickly(
  context: Context,
  table: Table,
  conditions: Condition[],
): Promise<boolean> {
  if (lookupsFor(table, conditions, conditions).some(({ seeks }) => seeks.length > 0)) return true;
  if (!areSmall.has(table))
    areSmall.set(
      table,
      !(await context.database.rows.hasMoreThan(table, [], SMALL_TABLE_ROWS, seekLimits(context))),
    );
  return areSmall.get(table)!;
}
