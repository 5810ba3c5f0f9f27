import type { Match, TextSearch } from "@/lib/db/dialect/features";
import { identifier, raw, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import { quoteName } from "@/lib/schema/names";
import type { Table } from "@/lib/schema/table";
import type { FullTextTraits } from "../catalog/full-text";
import { columnRef } from "../catalog/traits";

const TOKEN = /[\p{L}\p{N}\p{Co}][\p{L}\p{N}\p{Co}\p{M}]*/gu;

/** Writes an FTS5 search. Each word goes in quotes, where no character has a special meaning. */
export function matchFullText(
  table: Table,
  { words, prefix, index }: TextSearch,
  scan: (words: string[]) => Sql,
): Match | null {
  const { columns, trigram, phrases } = index!.traits as FullTextTraits;
  // Punctuation is in no index of words, nor a short word in one of trigrams.
  const tooShort = trigram ? words.filter((word) => [...word].length < 3) : [];
  const terms = words.flatMap((word) => {
    if (trigram) return tooShort.includes(word) ? [] : word;
    const tokens = word.match(TOKEN) ?? [];
    return phrases && tokens.length > 0 ? word : tokens;
  });
  if (terms.length === 0) return null;

  const covers = index!.covers!;
  const wanted = terms.map(quoteName).join(" AND ") + (prefix && !trigram ? "*" : "");
  const query =
    covers.length === columns.length
      ? wanted
      : `{${covers.map(quoteName).join(" ")}} : (${wanted})`;
  const name = identifier(index!.names[0]!);
  const matches = sql`main.${name} AS f WHERE f.${name} MATCH ${query}`;
  const link = columnRef(index!.reads[0]!);
  return {
    test: sql`${link} IN (SELECT f.rowid FROM ${matches}) AND ${scan(tooShort)}`,
    matches,
    ranked: {
      // The LIMIT keeps the rank in the one place where SQLite can work it out.
      from: sql`(SELECT f.rowid AS id, f.rank AS rank FROM ${matches} LIMIT -1) AS found
        CROSS JOIN ${tableRef(table)} WHERE ${link} = found.id AND ${scan(tooShort)}`,
      rank: raw("found.rank"),
    },
  };
}

/** Keys come as text. A typed column converts them, and for an untyped one both forms are tried. */
export function selectByKeys(table: Table, keys: string[]): { from: Sql; position: Sql } {
  const number = raw(
    "iif(CAST(k.value AS INTEGER) || '' = k.value, CAST(k.value AS INTEGER), NULL)",
  );
  return {
    from: sql`json_each(${JSON.stringify(keys)}) AS k CROSS JOIN ${tableRef(table)}
      WHERE ${columnRef(table.key[0]!)} IN (k.value, ${number})`,
    position: raw("k.key"),
  };
}
