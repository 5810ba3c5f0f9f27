import type { Sql } from "sql-template-tag";
import type { Condition, TextPattern, Value } from "@/lib/paging/condition";
import type { Plan } from "@/lib/paging/plan";
import type { Column, Table, Term } from "@/lib/schema/table";
import type { Branch, RowQuery, Seek } from "./row-query";
import type { Run } from "./runner";

/** Writes the SQL that finds and orders rows. Every statement calls its table `t`. */
export interface Compiler {
  /** Whether a plain ORDER BY treats NULL as the highest value. */
  nullsHigh: boolean;
  /** The most outputs, or ORDER BY terms, that one SELECT may have. */
  maxColumns: number;
  /** An expression that is uniform in (0, 1], and is drawn afresh for each row. */
  random: Sql;
  /** Set if a SELECT may not keep its subquery's order. It numbers that subquery's rows, so that they can be sorted. */
  rowNumber?: Sql;
  /** Set if an index that gives only the beginning of an order leaves all the later rows to be sorted at once. */
  sortsWholeRest?: true;
  /** Writes a column of `t` as an output of a SELECT. */
  column(column: Column): Sql;
  /**
   * Writes one test for a WHERE clause, safe to join with AND. It must compare as ORDER BY does, or a walk loses rows.
   * A `Value` is in whatever form this dialect's binder and renderer make, and is always bound as a parameter.
   */
  condition(condition: Condition): Sql;
  /**
   * Returns what `condition` is likely to bind for a cursor's value, so that a walk's next seek can start early. Returns
   * nothing if a seek that was written for another value might be slow with this one in its place.
   */
  boundValue?(value: Value): unknown;
  /** Writes a case-insensitive test of `text`, which is an expression over the column and perhaps others. */
  textMatch(column: Column, text: Sql, pattern: TextPattern): Sql;
  /** Writes the test that a foreign key's value is that of the key it refers to. The key's type and collation decide. */
  pointsAt(foreignKey: Column, key: Column): Sql;
  /**
   * Writes the test that a foreign key is among the keys of some rows, given all that follows FROM. Returns null unless
   * it agrees with `pointsAt` and an index on the foreign key can seek by it.
   */
  pointsAmong(foreignKey: Column, key: Column, rows: Sql): Sql | null;
  /** Writes one ORDER BY term, with its NULLs where the term says. */
  orderBy(term: Term): Sql;
  /**
   * Writes ORDER BY terms that separate rows whose values are equal but not identical, as 1.0 and 1.00 are.
   * If they would be more than `room`, it writes one term that covers the whole row.
   */
  tieBreaks(columns: Column[], room: number): Sql[];
  /**
   * Writes a SELECT for each of the query's ranges, in a form that makes the planner seek `plan.index`. With a
   * `lookup`, it writes one SELECT that keeps the planner from following the order's index.
   */
  seek(run: Run, query: RowQuery): Promise<Seek>;
  /** Whether the planner must be told to follow this plan's index. `seek` gives the same answer as `followIndex`. */
  mustFollowIndex?(table: Table, plan: Plan): boolean;
  /** Rewrites a SELECT from a view or a join, which no known index orders, if the planner would read it badly as it is. */
  tuneJoinScan?(run: Run, table: Table, branch: Branch): Promise<Branch>;
}
