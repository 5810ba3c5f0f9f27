/** Reads a page's rows from a table, and learns without counting whether there are more on either side. */
import type { Row, RowQuery } from "@/lib/db/dialect/row-query";
import type { StatementLimits } from "@/lib/db/dialect/runner";
import type { Cursor } from "@/lib/paging/cursor";
import { mirror, type Place } from "@/lib/paging/place";
import { rangeAt, type Range } from "@/lib/paging/ranges";
import { extend } from "@/lib/shared/extend";
import type { Context } from "../context/context";
import { limitsFor, queryFrom, rangesFrom, type List } from "../list/list";
import { edgeOf } from "./edges";
import { countFitting, spanOf, type PageQuery, type PageRows, type RowSpan } from "./page-rows";
import { readInSlices, type Scan } from "./slices";

/** A skip of this many rows first finds its end by reading only the order's columns, which an index holds. */
const LONG_SKIP = 500;

/** A row over `OVERSIZE_FACTOR * maxPageBytes / limit` bytes first comes back as its size alone. */
const OVERSIZE_FACTOR = 4;

/** A page that is read in slices: the rows that they pass through, and when they must stop. */
export interface Slicing {
  scanned: List;
  deadline: number;
}

/** Rows in the order that they were read. `passed` is true if a row is known to lie behind the first. */
type Reading = Scan & { passed: boolean };

export async function readTableRows(
  context: Context,
  list: List,
  request: PageQuery,
  slicing?: Slicing,
): Promise<PageRows> {
  const { cursor, limit, until } = request;
  if (!until || list.table.key.length > 0) {
    return new TableReader(context, list, request, until?.place, slicing).read(cursor, limit);
  }
  // With no key, both cursors are offsets from the first row.
  const offset = Math.min(cursor.offset, until.offset);
  const room = cursor.backward ? limit : Math.min(limit, until.offset - offset);
  const pageRows = await new TableReader(context, list, request, undefined).read(
    { ...cursor, offset },
    room,
  );
  return {
    ...pageRows,
    hasAfter: pageRows.hasAfter && pageRows.offset + pageRows.rows.length < until.offset,
  };
}

class TableReader {
  private readonly limits: StatementLimits;

  constructor(
    private readonly context: Context,
    private readonly list: List,
    private readonly asked: Pick<PageQuery, "fields" | "truncate" | "assumeBehind">,
    private readonly end: Place | undefined,
    private readonly slicing?: Slicing,
  ) {
    this.limits = limitsFor(context, list);
  }

  async read(cursor: Cursor, limit: number): Promise<PageRows> {
    const wanted = spanOf(cursor, limit);
    const start = (await this.startsPastEnd(wanted)) ? { ...wanted, place: this.end! } : wanted;
    const { rows, passed, stopped, span } = await this.readFitting(
      start,
      wanted.backward !== cursor.backward,
    );
    const { backward, skip, take } = span;
    const kept = rows.slice(0, take);
    // A scan resumes where it stopped, unless it found more than fits in the page.
    const stop = rows.length > take ? undefined : stopped;
    const beyond = rows.length > take || !!stop;
    const behind = passed || this.asked.assumeBehind || (await this.hasRowBehind(span));
    const [near, far] = [kept[0], stop?.at ?? kept.at(-1)];
    const edge = (row: Row | undefined, side: Place["side"]): Promise<Place | undefined> =>
      edgeOf(this.context, this.list, row, side, this.limits);
    return {
      rows: backward ? kept.toReversed() : kept,
      offset: backward ? -skip - kept.length : skip,
      hasBefore: backward ? beyond : behind,
      hasAfter: backward ? behind : beyond,
      edges: {
        before: await edge(backward ? far : near, "before"),
        after: await edge(backward ? near : far, "after"),
      },
      endedEarly: take < wanted.take,
      scanned: stop?.scanned,
    };
  }

  private hasRowBehind({ place, backward }: RowSpan): Promise<boolean> {
    const opposite = this.query({ place, backward: !backward, skip: 0, take: 1 }, this.probed);
    return this.context.database.rows.hasAny(opposite, this.limits);
  }

  /** The list in which to look for a row outside the page. In slices any row will do: a match could take a whole scan. */
  private get probed(): List {
    return this.slicing?.scanned ?? this.list;
  }

  /**
   * Reads as much of a span as fits in `maxPageBytes`. Very large rows first come as their sizes alone, so that a page
   * of them is never in memory whole. Those that fit are then read again.
   */
  private async readFitting(
    span: RowSpan,
    fromFarEnd: boolean,
    measure = true,
  ): Promise<Reading & { span: RowSpan }> {
    const { maxPageBytes } = this.context.settings;
    const share = measure
      ? Math.ceil((OVERSIZE_FACTOR * maxPageBytes) / Math.max(span.take, 1))
      : undefined;
    const { rows, passed, stopped } = await this.readOutward(span, share);
    const page = rows.slice(0, span.take);
    const take = countFitting(fromFarEnd ? page.toReversed() : page, maxPageBytes);
    const from = fromFarEnd ? page.length - take : 0;
    const fitting = take < page.length ? { ...span, skip: span.skip + from, take } : span;
    return page.slice(from, from + take).some(({ oversize }) => oversize)
      ? this.readFitting(fitting, fromFarEnd, false)
      : { rows: rows.slice(from), passed: passed || from > 0, stopped, span: fitting };
  }

  /** Whether a backward read starts beyond `until`, and so must start there instead. */
  private async startsPastEnd({ place, backward }: RowSpan): Promise<boolean> {
    if (!backward || !this.end) return false;
    const within = rangesFrom(this.list, this.end, false);
    return this.context.database.rows.hasAny(
      { ...queryFrom(this.probed, place, true), within },
      this.limits,
    );
  }

  /** Reads one row more than the span takes, to show whether more follow. */
  private async readOutward(span: RowSpan, maxRowBytes: number | undefined): Promise<Reading> {
    const { context, list, slicing } = this;
    const { place, backward, skip, take } = span;
    const queryFor = (wanted: RowSpan, fields = this.asked.fields, own?: Range): RowQuery =>
      extend(this.query(wanted), {
        fields,
        extra: own && { rangeAmong: [own] },
        truncate: this.asked.truncate,
        maxRowBytes: fields.length > 0 ? maxRowBytes : undefined,
      });
    const read = (...wanted: Parameters<typeof queryFor>): Promise<Row[]> =>
      context.database.rows.read(queryFor(...wanted), this.limits);

    if (slicing) {
      const query = queryFor({ ...span, take: take + 1 });
      const scan = await readInSlices(context, slicing.scanned, query, place, slicing.deadline);
      return { ...scan, passed: false };
    }
    if (skip >= LONG_SKIP && list.plan.coversOrder) {
      const [last] = await read({ ...span, skip: skip - 1, take: 1 }, []);
      const from =
        last && ({ values: last.values(), side: backward ? "before" : "after" } as const);
      return {
        rows: from ? await read({ place: from, backward, skip: 0, take: take + 1 }) : [],
        passed: true,
      };
    }
    // This is the usual case: the cursor came from a link, so it stands just beyond one row.
    const startsBesideRow =
      list.table.key.length > 0 &&
      place.values.length === list.order.length &&
      (place.side === "before") === backward;
    if (skip > 0 || !startsBesideRow || (backward && this.end)) {
      return { rows: await read({ ...span, take: take + 1 }), passed: skip > 0 };
    }
    // Reading the cursor's own row too shows that a row lies behind the page, which saves a second statement. Only the
    // database can tell which row that is: 7 and 7.0 are one value, and so may be "a" and "A".
    const inclusive = { ...span, place: mirror(place), take: take + 2 };
    const rows = await read(inclusive, this.asked.fields, rangeAt(list.order, place.values));
    const own = rows.filter(({ extra }) => extra === 1).length;
    // A key that the config declares may not be unique after all.
    if (own > 1) return { rows: await read({ ...span, take: take + 1 }), passed: true };
    return { rows: rows.slice(own), passed: own === 1 };
  }

  /**
   * Makes a span's query. `until` is tested on the rows that were read: as a filter, it would make the last page scan.
   */
  private query({ place, backward, skip, take }: RowSpan, list = this.list): RowQuery {
    const within = this.end && !backward ? rangesFrom(this.list, this.end, true) : undefined;
    return extend(queryFrom(list, place, backward), { limit: take, offset: skip, within });
  }
}
