import type { KeyedRows, Match, TextSearch } from "@/lib/db/dialect/features";
import {
  any,
  columnRef,
  identifier,
  integer,
  join,
  sql,
  tableRef,
  type Sql,
} from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import type { FullTextTraits } from "../catalog/introspector";
import { isExact, isValue, valueSql } from "../compile/values";

const TOKEN = /[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*/gu;
const LONGEST_WORD = 84;

/** The words that InnoDB leaves out of an index by default. It takes the PROCESS privilege to ask for them. */
const STOP_WORDS = new Set(
  "a about an are as at be by com de en for from how i in is it la of on or that the this to und was what when where who will with www".split(
    " ",
  ),
);

/** Writes a FULLTEXT search. Only letters and digits reach the query, where other characters would be operators. */
export function matchFullText(
  table: Table,
  { words, prefix, index }: TextSearch,
  scan: (words: string[]) => Sql,
): Match | null {
  const { shortestWord } = index!.traits as FullTextTraits;
  const tokens = words.flatMap((word) => word.match(TOKEN) ?? []);
  const isIndexed = (token: string): boolean =>
    [...token].length >= shortestWord &&
    token.length <= LONGEST_WORD &&
    !STOP_WORDS.has(token.toLowerCase());
  const terms = tokens.flatMap((token, i) =>
    isIndexed(token) ? `+${token}${prefix && i === tokens.length - 1 ? "*" : ""}` : [],
  );
  if (terms.length === 0) return null;

  const covered = index!.covers!.map((name) => sql`t.${identifier(name)}`);
  const match = sql`MATCH (${join(covered)}) AGAINST (${terms.join(" ")} IN BOOLEAN MODE)`;
  // The words that the index lacks are looked for in the rows that it finds.
  const others = scan(tokens.filter((token) => !isIndexed(token)));
  const matches = sql`${tableRef(table)} WHERE ${match}`;
  // MATCH needs the table itself, and `t` may be a sample of it, or be held to another index.
  const key = index!.reads.map(columnRef);
  const found =
    table.key.length > 0 ? sql`(${join(key)}) IN (SELECT ${join(key)} FROM ${matches})` : match;
  return {
    test: sql`${found} AND ${others}`,
    matches,
    ranked: { from: sql`${matches} AND ${others}`, rank: sql`0e0 - ${match}` },
  };
}

/** A key that the column cannot hold is dropped, since the server would take it for zero. */
export function selectByKeys(table: Table, keys: string[]): KeyedRows {
  const column = table.key[0]!;
  const ref = columnRef(column);
  const listed = keys.flatMap((key, position) => {
    const value = isExact(column) ? key : `t${key}`;
    return isValue(column, value) ? [{ value: valueSql(column, value), position }] : [];
  });
  if (listed.length === 0)
    return { from: sql`${tableRef(table)} WHERE ${any([])}`, position: integer(0) };
  const cases = listed.map(({ value, position }) => sql`WHEN ${value} THEN ${integer(position)}`);
  return {
    from: sql`${tableRef(table)} WHERE ${ref} IN (${join(listed.map(({ value }) => value))})`,
    position: sql`CASE ${ref} ${join(cases, " ")} END`,
  };
}
