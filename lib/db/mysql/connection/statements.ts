/** Sends a statement with the settings that it needs, on Rowseek's own connection or a host app's. */
import type { RunOptions } from "@/lib/db/dialect/runner";
import { stale, timedOut } from "@/lib/db/execution/errors";
import type { Sql } from "@/lib/db/sql/fragments";
import { extend } from "@/lib/shared/extend";
import { Failure, isFailure } from "@/lib/shared/failure";
import { DESCRIBE, versionOf, type ResultColumn } from "../catalog/queries";
import type { Server, Variables } from "../catalog/server";
import { tableTraitsOf } from "../catalog/traits";
import { GUARD, GUARD_FAILED, LONGEST_SORTED, SORT_LENGTHS } from "../compile/ordering";
import { spell } from "../compile/spelling";
import { OUT_OF_SORT_MEMORY, serverError, toFailure, withPosition } from "./errors";

/** Sends a statement's text on one connection, and returns its rows. */
export type Send = (text: string) => Promise<unknown[]>;

/** The variables that results would otherwise depend on. */
export function fixedVariables({ flavor, modes }: Server): Variables {
  return {
    ...(modes.includes("NO_BACKSLASH_ESCAPES") && flavor.withoutEscapes),
    time_zone: "'+00:00'",
    sql_mode: `'${[...modes, "ALLOW_INVALID_DATES"]}'`,
    sql_select_limit: "18446744073709551615",
    // A locked table would otherwise tie up every connection until its time ran out.
    lock_wait_timeout: 2,
  };
}

const MEGABYTE = 2 ** 20;
/** The server takes only as much of this as a sort needs. MySQL's sort holds whole rows, large JSON included. */
const SORT_BYTES = [8 * MEGABYTE, 64 * MEGABYTE, 512 * MEGABYTE];

/** Answers a `describeQuery` with `read`, which gives a SELECT's columns. Returns null for any other statement. */
export function answerDescribe<Row>(
  statement: Sql,
  read: (select: string) => Promise<ResultColumn[]>,
): Promise<Row[]> | null {
  if (!statement.strings[0]!.startsWith(DESCRIBE)) return null;
  const select = spell(statement).slice(DESCRIBE.length);
  return read(select).then(
    (columns) => columns as Row[],
    (error: unknown) => Promise.reject(withPosition(toFailure(error, 0), select)),
  );
}

export class Statements {
  /** `variables` go with every statement. They are those that the session does not have. */
  constructor(
    private readonly server: Server,
    private readonly options: RunOptions,
    private readonly variables: Variables = {},
  ) {}

  async readVersion(send: Send): Promise<string | null> {
    const { table, timeoutMs } = this.options;
    const statement = table && tableTraitsOf(table).versionStatement;
    if (!statement) return table?.version ?? null;
    try {
      return versionOf((await send(spell({ strings: [statement], values: [] }))) as object[]);
    } catch (error) {
      // The table is gone, or no longer granted. Describing it again says which.
      if (isFailure(toFailure(error, timeoutMs), "unreadable")) return null;
      throw error;
    }
  }

  async run<Row>(send: Send, statement: Sql): Promise<Row[]> {
    const { table, timeoutMs } = this.options;
    const text = spell(statement);
    const began = performance.now();
    const rows = await this.withSortRoom(text, timeoutMs, send).catch(async (error: unknown) => {
      // An index or a column may have been dropped since the version was read.
      const mayHaveChanged = table && isFailure(error, "unreadable");
      throw mayHaveChanged && (await this.readVersion(send)) !== table.version ? stale() : error;
    });
    // When its time is up, SLEEP returns as if all were well.
    if (performance.now() - began >= timeoutMs) throw timedOut(timeoutMs);
    return rows as Row[];
  }

  /**
   * Sends a statement, and again with higher limits for as long as its sort needs them. A sort fails before it gives any
   * row. A `timeoutMs` of 0 is no limit.
   */
  async withSortRoom<T>(
    text: string,
    timeoutMs: number,
    send: (text: string) => Promise<T>,
  ): Promise<T> {
    for (let [level, room] = [0, 0]; ;) {
      const isLast = level === SORT_LENGTHS.length - 1;
      // Paging by offset compares no values, so no row is lost there if a sort stops short.
      const unguarded = isLast && this.options.table?.key.length === 0;
      const variables = extend(this.variables, {
        max_sort_length: SORT_LENGTHS[level]!,
        sort_buffer_size: SORT_BYTES[room]!,
      });
      const sent = unguarded ? text.replaceAll(GUARD, "exp(0 *") : text;
      try {
        return await send(
          /^\(?SELECT/.test(sent)
            ? this.server.flavor.withSettings(sent, timeoutMs, variables)
            : sent,
        );
      } catch (error) {
        const { errno, message } = serverError(error);
        const isTooLong = GUARD_FAILED.test(message);
        if (isLast && isTooLong) throw tooLongToSort();
        if (isTooLong) level++;
        else if (errno !== OUT_OF_SORT_MEMORY || ++room === SORT_BYTES.length)
          throw toFailure(error, timeoutMs);
      }
    }
  }
}

function tooLongToSort(): Failure {
  return new Failure(
    "refused",
    `A value in this order is longer than ${LONGEST_SORTED / 1024} KB, which the database cannot sort exactly. Sort by another column, or filter that row out.`,
  );
}
