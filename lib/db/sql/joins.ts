/**
 * A path across foreign keys is a subquery for each row, which suits a page. A statement that needs the value in every
 * row, as a sort does, is many times quicker with a join.
 */
import type { Column, Table } from "@/lib/schema/table";
import { join, standIn, type Sql } from "./fragments";

/** Writes the LEFT JOINs for a path, under names that begin with `alias`. `from` replaces its first foreign key. */
export type Joiner = (alias: string, from?: Sql) => { clause: Sql; value: Sql };

/** Any further paths stay subqueries, since each join makes planning slower. */
const MAX_JOINED = 4;

export function joinerOf({ path }: Column): Joiner | undefined {
  return path?.joiner as Joiner | undefined;
}

/** Returns the table with joins for the paths among these columns, and a way to name a column in it. */
export function withJoins(
  table: Table,
  columns: Column[],
): { table: Table; joined(column: Column): Column } {
  const joins = columns
    .filter(joinerOf)
    .slice(0, MAX_JOINED)
    .map((column, i) => ({ column, ...joinerOf(column)!(`related${i}`) }));
  const standIns = new Map(joins.map(({ column, value }) => [column, standIn(column, value)]));
  return {
    table:
      joins.length === 0
        ? table
        : {
            ...table,
            joins: join(
              joins.map(({ clause }) => clause),
              " ",
            ),
          },
    joined: (column) => standIns.get(column) ?? column,
  };
}
