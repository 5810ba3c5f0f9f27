import pg from "pg";
import { Failure } from "../../failure";
import type { Sql } from "../sql";

/** For COPY and for scripts, which take no parameters. */
export function withLiterals({ strings, values }: Sql): string {
  return strings.reduce((text, piece, i) => {
    const value = String(values[i - 1]);
    if (value.includes("\0")) throw new Failure("bad-value", "Text cannot hold a NUL character.");
    return text + pg.escapeLiteral(value) + piece;
  });
}
