/**
 * A SQLite value as text: a letter for its storage class, then its content.
 * `i` integer, `r` real, `t` text, `b` blob in hex, `x` text in hex (for bytes that are not UTF-8).
 */
import { isUtf8 } from "node:buffer";
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Value } from "@/lib/paging/condition";
import { Failure } from "@/lib/shared/failure";
import { isInt64 } from "@/lib/shared/int64";

/**
 * Writes a finite real with all its digits, for `readReal`. Before SQLite 3.53, `json_quote` keeps only 15, and even
 * `printf` errs beyond about 1e-80 and 1e118. Such a real is divided by a power of two, whose exponent follows a `p`.
 */
export function realText(ref: Sql): Sql {
  const power = sql`min(max(round(log2(abs(${ref}))), -1000), 1000)`;
  return sql`iif(abs(${ref}) BETWEEN 1e-60 AND 1e60 OR +${ref} = 0, printf('%!.17g', ${ref}),
    printf('%!.17gp%d', ${ref} / pow(2, ${power}), ${power}))`;
}

export function readReal(text: string): number {
  const at = text.indexOf("p");
  return at < 0 ? Number(text) : Number(text.slice(0, at)) * 2 ** Number(text.slice(at + 1));
}

/**
 * Writes a value in the form above. Text leaves the database in hex, because the driver would replace any invalid
 * bytes.
 */
export function renderValue(ref: Sql): Sql {
  return sql`CASE typeof(${ref}) WHEN 'integer' THEN ${renderInteger(ref)} WHEN 'real' THEN 'r' || iif(abs(${ref}) < 9e999, ${realText(ref)}, iif(+${ref} > 0, '9.0e+999', '-9.0e+999'))
    WHEN 'text' THEN 'x' || hex(${ref}) WHEN 'blob' THEN 'b' || hex(${ref}) END`;
}

export function renderInteger(ref: Sql): Sql {
  return sql`'i' || ${ref}`;
}

/** The reverse of `renderValue`, in SQL. A real may come back a last digit off. */
export function parseValue(rendered: Sql): Sql {
  const content = sql`substr(${rendered}, 2)`;
  return sql`CASE substr(${rendered}, 1, 1) WHEN 'i' THEN CAST(${content} AS INTEGER) WHEN 'r' THEN CAST(${content} AS REAL)
    WHEN 'x' THEN CAST(unhex(${content}) AS TEXT) ELSE unhex(${content}) END`;
}

export function decodeValue(rendered: string, utf8: boolean): Value {
  if (rendered[0] === "r" && rendered.includes("p")) return `r${readReal(rendered.slice(1))}`;
  if (!utf8 || rendered[0] !== "x") return rendered;
  const bytes = Buffer.from(rendered.slice(1), "hex");
  return isUtf8(bytes) ? `t${bytes.toString()}` : rendered;
}

export function isValue(value: Value): boolean {
  const content = value.slice(1);
  if (value[0] === "i") return isInt64(content);
  if (value[0] === "r") return content !== "" && !Number.isNaN(Number(content));
  return value[0] === "t" || (/^[bx][0-9a-f]*$/i.test(value) && content.length % 2 === 0);
}

export function valueSql(value: Value): Sql {
  const bound = boundValue(value);
  if (bound !== undefined) return sql`${bound}`;
  if (!isValue(value)) throw new Failure("bad-value", "Not a SQLite value.");
  const content = value.slice(1);
  if (value[0] === "r") return raw(Number(content) > 0 ? "9e999" : "-9e999");
  // The plus sign takes away the affinity that CAST gives.
  return raw(value[0] === "b" ? `x'${content}'` : `+CAST(x'${content}' AS TEXT)`);
}

/** Returns the parameter for a value. Bytes and infinities have none, and are written into the SQL. */
export function boundValue(value: Value): string | bigint | number | undefined {
  const content = value.slice(1);
  if (value[0] === "t") return content;
  if (!isValue(value)) return undefined;
  if (value[0] === "i") return BigInt(content);
  return value[0] === "r" && Number.isFinite(Number(content)) ? Number(content) : undefined;
}

/** The number that SQLite would read in this text, if any. */
export function numberValue(text: string): Value | null {
  const digits = /^[ \t-\r]*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)[ \t-\r]*$/i.exec(text)?.[1];
  if (digits === undefined) return /^-?Infinity$/.test(text) ? `r${text}` : null;
  return isInt64(digits) ? `i${BigInt(digits)}` : `r${Number(digits)}`;
}
