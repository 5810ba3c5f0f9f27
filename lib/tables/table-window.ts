/** Reads a window from a table: the rows, and whether there are more on either side, without counting. */

import { isDeepStrictEqual } from "node:util";
import type { Budget } from "../db/runner";
import type { Row, RowQuery } from "../db/types";
import type { Cursor } from "../paging/cursor";
import { mirror, type Place } from "../paging/place";
import { queryFrom, rangesFrom, type List } from "./list";
import { queryBudget, scanBudget, type Context } from "./source";
import { countFitting, reachOf, type Reach, type Window, type WindowRequest } from "./window";

/** From this many on, rows are passed over by their keys alone before the page is read. */
const LONG_SKIP = 500;

/** A row may be this many times its even share of a page before it is worth measuring first. */
const SHARES = 4;

export async function readWindow(
  context: Context,
  list: List,
  request: WindowRequest,
): Promise<Window> {
  const { cursor, limit, until } = request;
  if (!until || list.table.key.length > 0) {
    return new Reader(context, list, request, until?.place).read(cursor, limit);
  }
  // With no key, both cursors are offsets from the first row.
  const offset = Math.min(cursor.offset, until.offset);
  const room = cursor.backward ? limit : Math.min(limit, until.offset - offset);
  const window = await new Reader(context, list, request, undefined).read(
    { ...cursor, offset },
    room,
  );
  return {
    ...window,
    hasAfter: window.hasAfter && window.offset + window.rows.length < until.offset,
  };
}

class Reader {
  private readonly budget: Budget;

  constructor(
    private readonly context: Context,
    private readonly list: List,
    private readonly shown: Pick<WindowRequest, "fields" | "truncate">,
    private readonly end: Place | undefined,
  ) {
    this.budget =
      list.plan.complete && !list.plan.sifts ? queryBudget(context) : scanBudget(context);
  }

  async read(cursor: Cursor, limit: number): Promise<Window> {
    const wanted = reachOf(cursor, limit);
    const start = (await this.startsPastEnd(wanted)) ? { ...wanted, place: this.end! } : wanted;
    const { rows, passed, reach } = await this.readFitting(
      start,
      wanted.backward !== cursor.backward,
    );
    const beyond = rows.length > reach.take;
    const endedEarly = reach.take < wanted.take;
    const opposite = this.query({ ...reach, backward: !reach.backward, skip: 0, take: 1 });
    const behind = passed || (await this.context.database.rows.exist(opposite, this.budget));
    const kept = rows.slice(0, reach.take);
    return reach.backward
      ? {
          rows: kept.reverse(),
          offset: -reach.skip - kept.length,
          hasBefore: beyond,
          hasAfter: behind,
          endedEarly,
        }
      : { rows: kept, offset: reach.skip, hasBefore: behind, hasAfter: beyond, endedEarly };
  }

  /**
   * Reads as much of a reach as a page has room for. Rows far above their share come as sizes alone, so that
   * a page of huge ones is never in memory whole; those that fit are then read again.
   */
  private async readFitting(
    reach: Reach,
    fromFarEnd: boolean,
    measure = true,
  ): Promise<{ rows: Row[]; passed: boolean; reach: Reach }> {
    const { maxPageBytes } = this.context.settings;
    const share = measure
      ? Math.ceil((SHARES * maxPageBytes) / Math.max(reach.take, 1))
      : undefined;
    const { rows, passed } = await this.readOutward(reach, share);
    const page = rows.slice(0, reach.take);
    const take = countFitting(fromFarEnd ? page.toReversed() : page, maxPageBytes);
    const from = fromFarEnd ? page.length - take : 0;
    const fitting = take < page.length ? { ...reach, skip: reach.skip + from, take } : reach;
    return page.slice(from, from + take).some(({ withheld }) => withheld)
      ? this.readFitting(fitting, fromFarEnd, false)
      : { rows: rows.slice(from), passed: passed || from > 0, reach: fitting };
  }

  private async startsPastEnd({ place, backward }: Reach): Promise<boolean> {
    if (!backward || !this.end) return false;
    const within = rangesFrom(this.list, this.end, false);
    return this.context.database.rows.exist(
      { ...queryFrom(this.list, place, true), within },
      this.budget,
    );
  }

  /** Reads one row more than wanted. `passed` says that a row is known to lie behind the first. */
  private async readOutward(
    reach: Reach,
    mostBytes: number | undefined,
  ): Promise<{ rows: Row[]; passed: boolean }> {
    const { list } = this;
    const { place, backward, skip, take } = reach;
    const read = (wanted: Reach, fields = this.shown.fields): Promise<Row[]> =>
      this.context.database.rows.read(
        {
          ...this.query(wanted),
          fields,
          truncate: this.shown.truncate,
          mostBytes: fields.length > 0 ? mostBytes : undefined,
        },
        this.budget,
      );

    if (skip >= LONG_SKIP && list.plan.complete) {
      const [last] = await read({ ...reach, skip: skip - 1, take: 1 }, []);
      const from =
        last && ({ values: last.values(), side: backward ? "before" : "after" } as const);
      return {
        rows: from ? await read({ place: from, backward, skip: 0, take: take + 1 }) : [],
        passed: true,
      };
    }
    const leavesOneRow =
      list.table.key.length > 0 &&
      place.values.length === list.order.length &&
      (place.side === "before") === backward;
    if (skip > 0 || !leavesOneRow || (backward && this.end)) {
      return { rows: await read({ ...reach, take: take + 1 }), passed: skip > 0 };
    }
    // Reading the cursor's own row as well saves asking whether anything lies behind, unless that row is gone.
    const rows = await read({ ...reach, place: mirror(place), take: take + 2 });
    const passed = isDeepStrictEqual(rows[0]?.values(), place.values);
    return { rows: passed ? rows.slice(1) : rows, passed };
  }

  /** The end is a test on the rows read, not a bound on the seek: as a filter, it would make the last page scan. */
  private query({ place, backward, skip, take }: Reach): RowQuery {
    const within = this.end && !backward ? rangesFrom(this.list, this.end, true) : undefined;
    return { ...queryFrom(this.list, place, backward), limit: take, offset: skip, within };
  }
}
