import { invalid, type Input } from "../failure";
import type { Condition } from "../paging/condition";
import type { Column, Table } from "../paging/table";
import { findColumn, findSortable } from "./columns";
import type { Suspect } from "./explain";
import { searchCondition } from "./search";
import { identityOf, type Filter, type Selection } from "./selection";
import { columnBudget, type Context } from "./source";

export interface BoundFilters {
  filters: Condition[];
  suspects: Suspect[];
  /** The same for the same filters, in whatever order they were given. */
  identity: string;
  /** Those of the filters that the server imposes. */
  scope?: Condition[];
}

/** Turns filters as the caller wrote them into conditions on the table's own columns and values. */
export async function bindFilters(
  context: Context,
  table: Table,
  { filters, search }: Selection,
): Promise<BoundFilters> {
  const bound = await bindEach(context, table, filters);
  // The server's own filters may name hidden columns.
  const columns = [...table.columns, ...(table.hidden?.columns ?? [])];
  const scope = await bindEach(context, { ...table, columns }, context.scope ?? []);
  return {
    filters: [
      ...(search ? [searchCondition(context, table, search)] : []),
      ...scope.filters,
      ...bound.filters,
    ],
    suspects: [...scope.suspects, ...bound.suspects],
    identity: identityOf({ filters, search }),
    scope: scope.filters,
  };
}

async function bindEach(
  context: Context,
  table: Table,
  filters: Filter[],
): Promise<Omit<BoundFilters, "identity">> {
  const bound: Omit<BoundFilters, "identity"> = { filters: [], suspects: [] };
  for (const { column: name, op, inputs } of filters) {
    const input = inputs[0] ?? { parameter: `where.${name}`, value: "" };
    if (inputs.length === 0) {
      // A scope's list may be empty, and then no row is in it.
      bound.filters.push({ column: findColumn(table, name, input), op: "not", all: [] });
    } else if (op === "is_null") {
      bound.filters.push({
        column: findColumn(table, name, input),
        op: input.value === "true" ? "null" : "not-null",
      });
    } else if (op === "contains" || op === "starts_with" || op === "glob") {
      if (input.value.includes("\0"))
        throw invalid(input, "text cannot be searched for a NUL character.");
      bound.filters.push({ column: findColumn(table, name, input), op, text: input.value });
    } else {
      const column = findSortable(table, name, input);
      const filter = { column, op: op === "eq" || op === "ne" ? ("in" as const) : op, inputs };
      const conditions = await context.database.bindFilter(
        table,
        filter,
        columnBudget(context, table, column),
      );
      bound.filters.push(
        ...(op === "ne" ? [{ column, op: "not" as const, all: conditions }] : conditions),
      );
      bound.suspects.push(...suspectsIn(column, conditions, inputs));
    }
  }
  return bound;
}

function suspectsIn(column: Column, conditions: Condition[], inputs: Input[]): Suspect[] {
  const values = conditions.flatMap((test) =>
    "values" in test ? test.values : "value" in test ? [test.value] : [],
  );
  return values.map((value, i) => ({ column, value, input: inputs[i] ?? inputs[0]! }));
}
