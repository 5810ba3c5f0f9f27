import type { Condition } from "@/lib/paging/condition";
import { formatName, groupFilters } from "@/lib/schema/names";
import { computedColumn, type Table } from "@/lib/schema/table";
import { seekLimits, type Context } from "../context/context";
import { identityOf, type Filter, type SearchRequest, type Selection } from "../context/selection";
import type { UserValue } from "./explain-failure";
import { noRows, OPERATORS, together, type Bound } from "./operators";
import { followPath } from "./paths";
import { bindRelatedFilter } from "./related-filters";
import { bindScope } from "./scope";
import { searchCondition } from "./search";

export interface BoundFilters {
  filters: Condition[];
  userValues: UserValue[];
  /** A cache key for these filters; see `identityOf`. */
  identity: string;
  /** Those of the filters that come from the library's `where`. */
  scope?: Condition[];
}

/** Turns filters as the caller wrote them into conditions on the table's own columns and values. */
export async function bindFilters(
  context: Context,
  table: Table,
  { filters, search }: Selection,
): Promise<BoundFilters> {
  const bound = await bindAll(context, table, filters);
  const scope = await bindScope(context, table, context.scope ?? []);
  const all = [...scope.conditions, ...bound.conditions];
  const searched = search && searchCondition(context, table, search);
  const narrowed = await context.database.narrowFilters(table, all, seekLimits(context));
  return {
    filters: [
      ...(searched
        ? [(await canFind(context, table, search)) ? searched : noRows(searched.column)]
        : []),
      ...narrowed,
    ],
    userValues: [...scope.userValues, ...bound.userValues],
    identity: identityOf({ filters, search }),
    scope: narrowed.slice(0, scope.conditions.length),
  };
}

/** Whether any row could hold a search's words. None can if the database's encoding lacks one of their characters. */
export async function canFind(
  context: Context,
  table: Table,
  { words }: SearchRequest,
): Promise<boolean> {
  const [column] = table.columns;
  return !!column && context.database.canHold(column, words.join(" "), seekLimits(context));
}

async function bindAll(context: Context, table: Table, filters: Filter[]): Promise<Bound> {
  const bound: Bound[] = [];
  for (const group of groupFilters(filters)) bound.push(await bindGroup(context, table, group));
  return together(bound);
}

/** Binds tests of which at least one must hold. */
async function bindGroup(context: Context, table: Table, group: Filter[]): Promise<Bound> {
  const [first] = group as [Filter];
  if (group.length === 1) return bindOne(context, table, first);
  // Values of one column are a list, which an index can seek by in order.
  if (
    group.every(
      ({ column, op }) =>
        (op === "eq" || op === "in") && formatName(column) === formatName(first.column),
    )
  )
    return bindOne(context, table, {
      ...first,
      op: "in",
      inputs: group.flatMap(({ inputs }) => inputs),
    });
  const options: Bound[] = [];
  for (const filter of group) options.push(await bindOne(context, table, filter));
  return {
    conditions: [
      {
        column: computedColumn("any"),
        op: "any",
        options: options.map(({ conditions }) => conditions),
      },
    ],
    userValues: together(options).userValues,
  };
}

async function bindOne(context: Context, table: Table, filter: Filter): Promise<Bound> {
  const { op, inputs, zone } = filter;
  const path = await followPath(context, table, filter.column, inputs[0]!);
  return path.relations.length > 0
    ? bindRelatedFilter(context, path, filter)
    : OPERATORS[op]({ context, table, column: path.column, inputs, zone });
}
