import { invalidValue } from "@/lib/db/execution/errors";
import type { Value } from "@/lib/paging/condition";
import type { Column } from "@/lib/schema/table";
import { Failure, isFailure, type Input } from "@/lib/shared/failure";
import { seekLimits, type Context } from "../context/context";

/** A value that the caller gave, and that the database may yet refuse. */
export interface UserValue {
  column: Column;
  value: Value;
  input: Input;
}

/** What a failure's message can draw on. */
export interface FailureHints {
  userValues: UserValue[];
  /** What would help if time runs out. */
  help?: string;
  /** A CREATE INDEX statement that would help. It is offered in place of `help`. */
  advice?: string | null;
}

/**
 * Runs work, and turns its failures into ones that the caller can act on. Values are checked one by one only after the
 * database has refused one, which keeps a good request to one statement.
 */
export async function explainFailure<T>(
  context: Context,
  hints: FailureHints,
  work: () => Promise<T>,
): Promise<T> {
  const {
    userValues,
    advice,
    help = "A filter that an index can serve would leave less to read.",
  } = hints;
  try {
    return await work();
  } catch (error) {
    if (isFailure(error, "timeout")) {
      const remedy = advice ? "The index in meta.advice would make it fast." : help;
      throw new Failure("timeout", `${error.message} ${remedy}`, advice ? { advice } : {});
    }
    if (!isFailure(error, "bad-value")) throw error;
    for (const { column, value, input } of userValues) {
      if (await context.database.accepts(column, value, seekLimits(context))) continue;
      throw invalidValue(input, column);
    }
    throw error;
  }
}
