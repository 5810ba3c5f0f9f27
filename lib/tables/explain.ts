import { Failure, invalid, isFailure, type Input } from "../failure";
import type { Value } from "../paging/condition";
import type { Column } from "../paging/table";
import { queryBudget, type Context } from "./source";

/** A value that came from the caller, and that the database may yet refuse. */
export interface Suspect {
  column: Column;
  value: Value;
  input: Input;
}

/** What to tell the caller if work goes wrong. */
export interface Explanation {
  suspects: Suspect[];
  /** What would help if time runs out. */
  help?: string;
  /** An index that would. It is offered in place of `help`. */
  advice?: string | null;
}

/**
 * Runs work, and turns the database's failures into ones that the caller can act on. Whose value it
 * refused is asked only afterwards, which keeps good requests to one statement.
 */
export async function explaining<T>(
  context: Context,
  explanation: Explanation,
  work: () => Promise<T>,
): Promise<T> {
  const {
    suspects,
    advice,
    help = "A filter that an index can serve would leave less to read.",
  } = explanation;
  try {
    return await work();
  } catch (error) {
    if (isFailure(error, "timeout")) {
      const remedy = advice ? "The index in meta.advice would make it fast." : help;
      throw new Failure("timeout", `${error.message} ${remedy}`, advice ? { advice } : {});
    }
    if (!isFailure(error, "bad-value")) throw error;
    for (const { column, value, input } of suspects) {
      if (await context.database.accepts(column, value, queryBudget(context))) continue;
      throw invalid(input, `this is not a valid value for "${column.name}" (${column.type}).`);
    }
    throw error;
  }
}
