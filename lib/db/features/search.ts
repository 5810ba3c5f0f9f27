import type { Condition } from "@/lib/paging/condition";
import { computedColumn, type Column, type Table } from "@/lib/schema/table";
import { digestOf } from "@/lib/shared/digest";
import type { Match, TextSearch } from "../dialect/features";
import type { Backend } from "../execution/executor";
import {
  all,
  any,
  columnRef,
  identifier,
  join,
  NO_LIMIT,
  sql,
  tableRef,
  type Sql,
} from "../sql/fragments";
import { selectByName } from "../sql/select";

/** Rows in which this column is exactly this text come first. */
export interface ExactMatch {
  column: Column;
  text: string;
  /** Whether `-` and `_` count as one character. */
  loosely: boolean;
}

/** A search's results as a table, and the computed columns that order them. */
export interface RankedTable {
  table: Table;
  leading: Column[];
}

/** With more columns than this, they are concatenated in groups: a test for each would make too long a statement. */
const MAX_APART = 20;
const GROUP = 90;

/** Writes the SQL of text searches. It runs nothing. */
export class Searcher {
  constructor(private readonly backend: Backend) {}

  condition(table: Table, search: TextSearch): Condition {
    const match = this.match(table, search);
    return {
      column: computedColumn("search"),
      op: "search",
      test: match?.test ?? this.scan(search, search.words),
      reads: [...search.columns, ...(match ? search.index!.reads : [])],
      matches: match?.matches,
    };
  }

  /** Returns a search's results with the columns that rank them, or null if nothing ranks them. */
  ranked(
    table: Table,
    search: TextSearch,
    exact: ExactMatch | undefined,
    byRank: boolean,
  ): RankedTable | null {
    const ranked = byRank ? this.match(table, search)?.ranked : undefined;
    const leading = [
      ...(exact ? [sql`CASE WHEN ${this.isExact(exact)} THEN 0 ELSE 1 END`] : []),
      ...(ranked ? [ranked.rank] : []),
    ];
    if (leading.length === 0) return null;
    const from =
      ranked?.from ??
      sql`${tableRef(table)} WHERE ${this.backend.compiler.condition(this.condition(table, search))}`;
    // A rank means nothing in another search. This digest goes into the columns' names, and so ties a cursor to this
    // one.
    const tie = digestOf(JSON.stringify([search.words, search.prefix, !!exact, !!ranked])).slice(
      0,
      12,
    );
    return this.derive(table, from, leading, tie);
  }

  /** Returns the rows that have these keys, ordered by each one's position in the list. */
  selectByKeys(table: Table, keys: string[]): RankedTable {
    const { from, position } = this.backend.features.selectByKeys(table, keys);
    return this.derive(table, from, [position], "hit");
  }

  private derive(table: Table, from: Sql, values: Sql[], name: string): RankedTable {
    const { introspector, compiler } = this.backend;
    const leading = values.map((_, i) =>
      computedColumn(`${name}.${i}`, introspector.computedNumberTraits),
    );
    const outputs = [
      ...selectByName(compiler, [...table.columns, ...table.key, ...(table.hidden?.columns ?? [])]),
      ...values.map((value, i) => sql`${value} AS ${identifier(leading[i]!.name)}`),
    ];
    // The LIMIT keeps a rank from being worked out again for each test on it.
    const subquery = sql`SELECT ${join(outputs)} FROM ${from} ${NO_LIMIT}`;
    return { table: { ...table, indexes: [], indexesUnknown: undefined, subquery }, leading };
  }

  private match(table: Table, search: TextSearch): Match | null {
    return search.index
      ? this.backend.features.matchFullText(table, search, (words) => this.scan(search, words))
      : null;
  }

  private scan({ columns, anyAccent }: TextSearch, words: string[]): Sql {
    const size = columns.length > MAX_APART ? GROUP : 1;
    const groups = Array.from({ length: Math.ceil(columns.length / size) }, (_, i) =>
      columns.slice(i * size, (i + 1) * size),
    );
    const holds = (group: Column[], word: string): Sql => {
      const text =
        group.length === 1
          ? columnRef(group[0]!)
          : sql`concat_ws(' ', ${join(group.map(columnRef))})`;
      return this.backend.compiler.textMatch(group[0]!, text, {
        text: word,
        anyBefore: true,
        anyAfter: true,
        anyAccent,
      });
    };
    return all(words.map((word) => any(groups.map((group) => holds(group, word)))));
  }

  private isExact({ column, text, loosely }: ExactMatch): Sql {
    const { textMatch } = this.backend.compiler;
    const ref = columnRef(column);
    return loosely
      ? textMatch(column, sql`replace(${ref}, '_', '-')`, { text: text.replaceAll("_", "-") })
      : textMatch(column, ref, { text });
  }
}
