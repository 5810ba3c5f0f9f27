/**
 * Turns a statement into the text that is sent. Names go in backticks, and values become literals, in forms that mean
 * the same in every `sql_mode`. As literals they cost no round trip to prepare, and the planner sees them.
 */
import { withLiterals } from "@/lib/db/sql/literals";
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { unquoteName } from "@/lib/schema/names";

/** Marks SQL that somebody else wrote, whose quotes must stay as they are. No SQL or name can hold a NUL. */
export function verbatim(text: Sql): Sql {
  return sql`${raw("\0")}${text}${raw("\0")}`;
}

export function spell(statement: Pick<Sql, "strings" | "values">, write = literal): string {
  return withLiterals(statement, write).replace(
    /'[^']*'|\0[^\0]*\0|"[^"]*(?:""[^"]*)*"/g,
    (piece) => {
      if (piece[0] === "'") return piece;
      return piece[0] === "\0"
        ? piece.slice(1, -1)
        : `\`${unquoteName(piece).replaceAll("`", "``")}\``;
    },
  );
}

/** Spells a statement for a person to edit, whose whole numbers need no parentheses. */
export function spellPlainly(statement: Sql): string {
  return spell(statement, (value) => (typeof value === "bigint" ? String(value) : literal(value)));
}

/** Rowseek's own values are strings and bigints. The others are a host app's. */
function literal(value: unknown): string {
  if (value === null || value === undefined) return "NULL";
  if (typeof value === "bigint" || typeof value === "boolean" || Number.isFinite(value))
    return `(${value})`;
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex")}'`;
  const text =
    value instanceof Date
      ? value.toISOString().replace("T", " ").slice(0, -1)
      : typeof value === "object" && !("toFixed" in value)
        ? JSON.stringify(value)
        : String(value);
  // Whether a backslash escapes depends on the mode.
  return /[\\\p{Cc}]/u.test(text)
    ? `_utf8mb4 X'${Buffer.from(text).toString("hex")}'`
    : `'${text.replaceAll("'", "''")}'`;
}
