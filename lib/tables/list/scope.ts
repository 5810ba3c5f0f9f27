import type { Table } from "@/lib/schema/table";
import { findColumn } from "../catalog/columns";
import type { Context } from "../context/context";
import type { Filter } from "../context/selection";
import { OPERATORS, together, type Bound } from "./operators";

/** Binds a `where` of the library's. It names only the table's own columns, and may name hidden ones. */
export async function bindScope(
  context: Context,
  shown: Table,
  scope: Filter[],
  option = "where",
): Promise<Bound> {
  const table = { ...shown, columns: [...shown.columns, ...(shown.hidden?.columns ?? [])] };
  const bound: Bound[] = [];
  for (const {
    column: { name },
    op,
    inputs,
  } of scope) {
    // An empty list has no input to blame.
    const column = findColumn(
      table,
      name,
      inputs[0] ?? { parameter: `${option}.${name}`, value: "" },
    );
    bound.push(await OPERATORS[op]({ context, table, column, inputs }));
  }
  return together(bound);
}
