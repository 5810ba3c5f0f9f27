/** The only place that counts. */
import { Failure, isFailure } from "../failure";
import type { Table } from "../paging/table";
import { blaming } from "./blame";
import { withTable } from "./catalog";
import { type BoundFilters, bindFilters, type Filter } from "./filters";
import { type Context, countBudget } from "./source";

export interface Count {
  count: number;
  exact: boolean;
  /** When the count began: it is of the rows as they stood then. */
  countedAt: Date;
}

export function readCount(context: Context, name: string, filters: Filter[]): Promise<Count> {
  return withTable(context, name, async (table) => {
    const bound = await bindFilters(context, table, filters);
    const countedAt = new Date();
    return { count: await countRows(context, table, bound), exact: true, countedAt };
  });
}

export async function countRows(
  context: Context,
  table: Table,
  { filters, suspects }: BoundFilters,
): Promise<number> {
  try {
    return await blaming(context, suspects, () =>
      context.database.countRows(table, filters, countBudget(context)),
    );
  } catch (error) {
    if (!isFailure(error, "timeout")) throw error;
    throw new Failure(
      "timeout",
      `${error.message} A filter on an indexed column would leave less to count.`,
    );
  }
}
