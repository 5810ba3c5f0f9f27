import type { Table } from "../../paging/table";
import { columnRef, join, raw, type Sql, sql, tableRef } from "../sql";
import type { Match, TextSearch } from "../types";
import type { FullTextTraits } from "./full-text";
import { traitsOf } from "./traits";

/** `plainto_tsquery` knows no operators. Every function here is immutable, so the planner sees a constant. */
export function match(
  table: Table,
  { words, prefix, index, language }: TextSearch,
  scan: (words: string[]) => Sql,
): Match {
  const traits = index!.traits as FullTextTraits;
  const queries = (language ? [language] : traits.languages).map((one) => {
    const whole = sql`plainto_tsquery(CAST(${one} AS regconfig), CAST(${words.join(" ")} AS text))`;
    return prefix
      ? sql`coalesce(CAST(nullif(CAST(${whole} AS text), '') || ':*' AS tsquery), ${whole})`
      : whole;
  });
  const [vector, query] = [raw(traits.vector), sql`(${join(queries, " || ")})`];
  // Punctuation and stop words are in no index, so a search for nothing else is a scan.
  const test = sql`CASE WHEN numnode(${query}) = 0 THEN ${scan(words)} ELSE ${vector} @@ ${query} END`;
  const from = sql`${tableRef(table)} WHERE ${test}`;
  return {
    test,
    matches: from,
    ranked: { from, rank: sql`0::float4 - coalesce(ts_rank(${vector}, ${query}), 0)` },
  };
}

/** One key that the column's type refuses would fail the statement, so the usual kinds are checked first. */
const KEYS: Record<string, (key: string) => boolean> = {
  int2: isInteger,
  int4: isInteger,
  int8: isInteger,
  uuid: (key) => /^([0-9a-f]{4}-?){7}[0-9a-f]{4}$/i.test(key),
};

function isInteger(key: string): boolean {
  return /^-?\d+$/.test(key) && BigInt.asIntN(64, BigInt(key)) === BigInt(key);
}

export function withKeys(table: Table, keys: string[]): { from: Sql; position: Sql } {
  const column = table.key[0]!;
  const { base, builtin } = traitsOf(column);
  const fits = KEYS[builtin ?? ""] ?? ((key) => !key.includes("\0"));
  const listed = JSON.stringify(keys.map((key) => (fits(key) ? key : null)));
  return {
    from: sql`json_array_elements_text(CAST(${listed} AS json)) WITH ORDINALITY AS k(key, position)
      JOIN ${tableRef(table)} ON ${columnRef(column)} = CAST(k.key AS ${raw(fits === isInteger ? "int8" : base)})`,
    position: raw("k.position - 1"),
  };
}
