import { digestOf } from "../digest";
import type { Condition } from "../paging/condition";
import { madeUpColumn, type Column, type Table } from "../paging/table";
import type { Dialect } from "./dialect";
import { passOn } from "./page-statement";
import { all, any, columnRef, identifier, join, NO_LIMIT, sql, tableRef, type Sql } from "./sql";
import type { Match, TextSearch } from "./types";

/** A column, and the text that puts a row first if the column is just that. */
export interface Exact {
  column: Column;
  text: string;
  /** Whether `-` and `_` count as one character. */
  loosely: boolean;
}

/** A table that stands for some rows, and the made-up columns that they are to be ordered by. */
export interface Derived {
  table: Table;
  leading: Column[];
}

/** Wider tables have their columns joined in groups, since a test for each would be too long a statement. */
const MOST_APART = 20;
const GROUP = 90;

/** Words searches in SQL. It runs nothing. */
export class Searcher {
  constructor(private readonly dialect: Dialect) {}

  condition(table: Table, search: TextSearch): Condition {
    const match = this.match(table, search);
    return {
      column: madeUpColumn("search"),
      op: "search",
      test: match?.test ?? this.scan(search.columns, search.words),
      reads: [...search.columns, ...(match ? search.index!.reads : [])],
      matches: match?.matches,
    };
  }

  /** The rows that a search finds, with what orders them by relevance. Null if there is nothing to. */
  ranked(
    table: Table,
    search: TextSearch,
    exact: Exact | undefined,
    byRank: boolean,
  ): Derived | null {
    const ranked = byRank ? this.match(table, search)?.ranked : undefined;
    const leading = [
      ...(exact ? [sql`CASE WHEN ${this.isExact(exact)} THEN 0 ELSE 1 END`] : []),
      ...(ranked ? [ranked.rank] : []),
    ];
    if (leading.length === 0) return null;
    const from =
      ranked?.from ??
      sql`${tableRef(table)} WHERE ${this.dialect.condition(this.condition(table, search))}`;
    // A rank means nothing in another search. The columns' names tie a cursor to this one.
    const tie = digestOf(JSON.stringify([search.words, search.prefix, !!exact, !!ranked])).slice(
      0,
      12,
    );
    return this.derive(table, from, leading, tie);
  }

  /** The rows that have these keys, with each one's position among them. */
  withKeys(table: Table, keys: string[]): Derived {
    const { from, position } = this.dialect.withKeys(table, keys);
    return this.derive(table, from, [position], "hit");
  }

  private derive(table: Table, from: Sql, values: Sql[], name: string): Derived {
    const { dialect } = this;
    const leading = values.map((_, i) => madeUpColumn(`${name}.${i}`, dialect.numberTraits));
    const outputs = [
      ...passOn(dialect, [...table.columns, ...table.key, ...(table.hidden?.columns ?? [])]),
      ...values.map((value, i) => sql`${value} AS ${identifier(leading[i]!.name)}`),
    ];
    // The LIMIT keeps a rank from being worked out again for each test on it.
    const derived = sql`SELECT ${join(outputs)} FROM ${from} ${NO_LIMIT}`;
    return { table: { ...table, indexes: [], opaque: undefined, derived }, leading };
  }

  private match(table: Table, search: TextSearch): Match | null {
    return search.index
      ? this.dialect.match(table, search, (words) => this.scan(search.columns, words))
      : null;
  }

  private scan(columns: Column[], words: string[]): Sql {
    const size = columns.length > MOST_APART ? GROUP : 1;
    const groups = Array.from({ length: Math.ceil(columns.length / size) }, (_, i) =>
      columns.slice(i * size, (i + 1) * size),
    );
    const holds = (group: Column[], word: string): Sql => {
      const text =
        group.length === 1
          ? columnRef(group[0]!)
          : sql`concat_ws(' ', ${join(group.map(columnRef))})`;
      return this.dialect.textMatch(group[0]!, text, "contains", word);
    };
    return all(words.map((word) => any(groups.map((group) => holds(group, word)))));
  }

  private isExact({ column, text, loosely }: Exact): Sql {
    if (!loosely) return this.dialect.textMatch(column, columnRef(column), "is", text);
    return this.dialect.textMatch(
      column,
      sql`replace(${columnRef(column)}, '_', '-')`,
      "is",
      text.replaceAll("_", "-"),
    );
  }
}
