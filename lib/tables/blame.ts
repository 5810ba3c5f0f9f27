import { type Input, invalid, isFailure } from "../failure";
import type { Value } from "../paging/condition";
import type { Column } from "../paging/table";
import { type Context, queryBudget } from "./source";

/** A value that came from the caller, and that the database may yet refuse. */
export interface Suspect {
  column: Column;
  value: Value;
  input: Input;
}

/**
 * Runs work, and if the database refuses a value, finds out whose it was and names the parameter.
 * Asking only afterwards keeps good requests to one statement.
 */
export async function blaming<T>(
  context: Context,
  suspects: Suspect[],
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isFailure(error, "bad-value")) throw error;
    for (const { column, value, input } of suspects) {
      if (await context.database.accepts(column, value, queryBudget(context))) continue;
      throw invalid(input, `this is not a valid value for "${column.name}" (${column.type}).`);
    }
    throw error;
  }
}
