import type { Sql } from "./fragments";

/** Writes a statement's values into its text. `literal` must escape each as its database needs. */
export function withLiterals(
  { strings, values }: Pick<Sql, "strings" | "values">,
  literal: (value: unknown) => string,
): string {
  return strings.reduce((text, piece, i) => text + literal(values[i - 1]) + piece);
}
