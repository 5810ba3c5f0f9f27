import pg from "pg";
import type { Sql } from "@/lib/db/sql/fragments";
import { withLiterals } from "@/lib/db/sql/literals";
import { Failure } from "@/lib/shared/failure";

/**
 * Writes a statement's values into its text as escaped literals, for COPY and for scripts, which take no parameters.
 */
export function spell(statement: Sql): string {
  return withLiterals(statement, (value) => {
    const text = String(value);
    if (text.includes("\0")) throw new Failure("bad-value", "Text cannot hold a NUL character.");
    return pg.escapeLiteral(text);
  });
}
