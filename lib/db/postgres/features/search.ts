import type { Match, TextSearch } from "@/lib/db/dialect/features";
import { columnRef, join, raw, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import { isInt64 } from "@/lib/shared/int64";
import type { FullTextTraits } from "../catalog/full-text";
import { traitsOf } from "../catalog/traits";

const MIN_STEM = 3;
const LONGEST_ENDING = 6;

/**
 * Writes a tsvector search. `plainto_tsquery` gives no character a special meaning. Every function here is immutable,
 * so the planner sees a constant.
 */
export function matchFullText(
  table: Table,
  { words, prefix, index, language }: TextSearch,
  scan: (words: string[]) => Sql,
): Match {
  const traits = index!.traits as FullTextTraits;
  const vector = raw(traits.vector);
  const either = (make: (config: Sql) => Sql): Sql =>
    sql`(${join(
      (language ? [language] : traits.languages).map((one) => make(sql`CAST(${one} AS regconfig)`)),
      " || ",
    )})`;
  const [head, last] = [words.slice(0, -1).join(" "), words.at(-1)!];
  const query = either((config) =>
    prefix
      ? sql`(${whole(config, head)} && ${begun(config, last)})`
      : whole(config, words.join(" ")),
  );
  let found = sql`${vector} @@ ${query}`;
  // An unfinished word may be longer than its stem, or cut up differently: `beautif`, `bob@exa`.
  // The index then finds the words that begin somewhat like it, and their text decides.
  const letters = prefix ? [...(/^[\p{L}\p{N}]+/u.exec(last)?.[0] ?? "")] : [];
  if (letters.length >= MIN_STEM && [...last].length > MIN_STEM) {
    const stem = letters.slice(0, Math.max(MIN_STEM, letters.length - LONGEST_ENDING)).join("");
    const near = either(
      (config) => sql`(${whole(config, head)} && ${begun(raw("'simple'::regconfig"), stem)})`,
    );
    found = sql`${vector} @@ (${query} || ${near}) AND (${found} OR ${scan([last])})`;
  }
  // Punctuation and stop words are in no index, so a search for nothing else is a scan.
  const test = sql`CASE WHEN numnode(${query}) = 0 THEN ${scan(words)} ELSE ${found} END`;
  const from = sql`${tableRef(table)} WHERE ${test}`;
  return {
    test,
    matches: from,
    ranked: { from, rank: sql`0::float4 - coalesce(ts_rank(${vector}, ${query}), 0)` },
  };
}

function whole(config: Sql, text: string): Sql {
  return sql`plainto_tsquery(${config}, CAST(${text} AS text))`;
}

function begun(config: Sql, word: string): Sql {
  return sql`coalesce(CAST(nullif(CAST(${whole(config, word)} AS text), '') || ':*' AS tsquery), ${whole(config, word)})`;
}

/** Checks for the usual key types. One key that the column's type refuses would fail the whole statement. */
const KEYS: Record<string, (key: string) => boolean> = {
  int2: isInt64,
  int4: isInt64,
  int8: isInt64,
  uuid: (key) => /^([0-9a-f]{4}-?){7}[0-9a-f]{4}$/i.test(key),
};

export function selectByKeys(table: Table, keys: string[]): { from: Sql; position: Sql } {
  const column = table.key[0]!;
  const { base, builtin, nameable } = traitsOf(column);
  const fits = KEYS[builtin ?? ""] ?? ((key) => !key.includes("\0"));
  const listed = JSON.stringify(keys.map((key) => (fits(key) ? key : null)));
  const same = nameable
    ? sql`${columnRef(column)} = CAST(k.key AS ${raw(fits === isInt64 ? "int8" : base)})`
    : sql`CAST(${columnRef(column)} AS text) = k.key`;
  return {
    from: sql`json_array_elements_text(CAST(${listed} AS json)) WITH ORDINALITY AS k(key, position)
      JOIN ${tableRef(table)} ON ${same}`,
    position: raw("k.position - 1"),
  };
}
