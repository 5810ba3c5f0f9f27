/**
 * Lets one sort serve many pages. The first 10,000 rows of an order cost a database little more than the first 100, so
 * a stretch of that many is read as one long page, and kept. Cursors know nothing of it: a miss only costs a sort.
 */
import type { Cursor } from "@/lib/paging/cursor";
import { START } from "@/lib/paging/place";
import { scanLimits, seekLimits, type Context } from "../context/context";
import { Stretch } from "../context/stretch";
import { queryFrom, type List } from "../list/list";
import { edgeLength, edgeOf } from "./edges";
import { countFitting, spanOf, type PageQuery, type PageRows } from "./page-rows";
import { readTableRows } from "./table-rows";

/** The next stretch is started once less than this share of the present one is left to read. */
const LOW_WATER = 0.4;
/** One stretch may take up to this share of the cache. */
const CACHE_SHARE = 1 / 4;
/** Roughly what a field adds to a row, besides its text: its name, or a number. */
const FIELD_BYTES = 40;

/** Where a page lies in a stretch. `gap` is where its cursor's place does. */
interface Found {
  stretch: Stretch;
  from: number;
  to: number;
  gap: number;
}

/** Reads one page through the cache of stretches. */
export class ReadAhead {
  private readonly key: string;
  /** Rows that were read at this time or before are too old for the caller. */
  private readonly since: number;

  constructor(
    private readonly context: Context,
    private readonly list: List,
    private readonly query: PageQuery,
    private readonly maxAgeMs: number,
  ) {
    const { fields, truncate, until } = query;
    const rows = context.database.rows.identify({
      ...queryFrom(list, START, false),
      fields,
      truncate,
    });
    this.key = `${rows} ${JSON.stringify(until)}`;
    this.since = Date.now() - maxAgeMs;
  }

  /** Returns the page if the cache holds all of it. */
  async recall(): Promise<PageRows | undefined> {
    const found = this.find(this.query.cursor);
    if (!found) return undefined;
    // No other statement would notice that the table has been altered or dropped.
    await this.context.database.checkVersion(this.list.table, seekLimits(this.context));
    return this.serve(found);
  }

  /** Sorts for a stretch that begins with the page. Returns nothing if the rows are too large for one to be of use. */
  async read(): Promise<PageRows | undefined> {
    const { context, query } = this;
    const { cursor, limit } = query;
    const size = await this.stretchRows();
    if (size <= limit) return undefined;
    // Another request's sort may have ended in the meantime.
    const found =
      this.find(cursor) ??
      this.locate(
        await context.stretches.sorts.join(
          this.sortKey(cursor),
          context.signal,
          (stop) => this.sort(cursor, size, stop),
          this.since,
        ),
        cursor,
      );
    return found && this.serve(found);
  }

  private find(cursor: Cursor): Found | undefined {
    for (const stretch of this.context.stretches.recall(this.key, this.since)) {
      const found = this.locate(stretch, cursor);
      if (found) return found;
    }
    return undefined;
  }

  /** Finds the page that a cursor opens, if all of it is in this stretch. */
  private locate(stretch: Stretch, cursor: Cursor): Found | undefined {
    const { place, backward, skip, take } = spanOf(cursor, this.query.limit);
    const gap = stretch.gapAt(
      place,
      this.list.table.key.length > 0 ? edgeLength(this.list) : Infinity,
    );
    if (gap === undefined) return undefined;
    const first = backward ? gap - skip - take : gap + skip;
    const [from, to] = [Math.max(first, 0), Math.min(first + take, stretch.length)];
    if ((from > first && stretch.hasBefore) || (to < first + take && stretch.hasAfter))
      return undefined;
    // An empty page beyond either end has links of its own; see `cursorTargets`.
    if (from >= to && (stretch.length > 0 || cursor.offset !== 0)) return undefined;
    return { stretch, from, to: Math.max(from, to), gap };
  }

  private async serve(found: Found): Promise<PageRows> {
    const { context, list, query } = this;
    const { stretch, gap } = found;
    const { backward } = query.cursor;
    const whole = stretch.rows(found.from, found.to, query.fields);
    const take = countFitting(backward ? whole.toReversed() : whole, context.settings.maxPageBytes);
    const from = backward ? found.to - take : found.from;
    const rows = whole.slice(from - found.from, from - found.from + take);
    context.stretches.markUsed(stretch);
    this.prefetch({ ...found, from, to: from + take });
    return {
      rows,
      offset: from - gap,
      hasBefore: from > 0 || stretch.hasBefore,
      hasAfter: from + take < stretch.length || stretch.hasAfter,
      edges: {
        before: await edgeOf(context, list, rows[0], "before", scanLimits(context)),
        after: await edgeOf(context, list, rows.at(-1), "after", scanLimits(context)),
      },
      endedEarly: take < whole.length,
      readAt: stretch.time.readAt,
    };
  }

  /** Starts the sort for the first page, on the reader's way, that this stretch does not hold. */
  private prefetch({ stretch, from, to, gap }: Found): void {
    const { cursor, limit, fields } = this.query;
    const { backward } = cursor;
    const left = backward ? from : stretch.length - to;
    if (!(backward ? stretch.hasBefore : stretch.hasAfter) || left > stretch.length * LOW_WATER)
      return;
    // A stretch that is too old by the time that it arrives would serve nobody.
    if (stretch.continued.has(backward) || stretch.time.took >= this.maxAgeMs) return;
    // Pages that somebody is waiting for come first. The reader's next page tries again.
    if (this.context.queues.scans.isFull) return;
    stretch.continued.add(backward);

    const at = backward ? left % limit : stretch.length - (left % limit);
    const [row] = backward ? stretch.rows(at, at + 1, fields) : stretch.rows(at - 1, at, fields);
    const next: Cursor =
      this.list.table.key.length > 0
        ? {
            place: { values: row!.values(), side: backward ? "before" : "after" },
            backward,
            offset: 0,
          }
        : { place: cursor.place, backward, offset: at - gap };
    if (this.find(next)) return;
    this.context.stretches.sorts.start(this.sortKey(next), async (stop) =>
      this.sort(next, await this.stretchRows(stop), stop),
    );
  }

  /** Requests share a sort if it starts at the same row, and has the same time limit. */
  private sortKey({ place, backward, offset }: Cursor): string {
    const { queryTimeoutMs } = this.context.settings;
    return JSON.stringify([this.key, place.values, place.side, backward, offset, queryTimeoutMs]);
  }

  private async sort(cursor: Cursor, limit: number, signal: AbortSignal): Promise<Stretch> {
    const { settings, stretches } = this.context;
    const maxPageBytes = settings.readAheadBytes * CACHE_SHARE;
    const context = { ...this.context, signal, settings: { ...settings, maxPageBytes } };
    const readAt = Date.now();
    const rows = await readTableRows(context, this.list, { ...this.query, cursor, limit });
    const time = { readAt, took: Date.now() - readAt };
    const stretch = new Stretch(cursor.place, rows, this.query.fields, time);
    stretches.keep(this.key, stretch, this.since, settings.readAheadBytes);
    return stretch;
  }

  /** Returns how many rows to read ahead. A sort holds them whole in the database, so it is fewer if they are large. */
  private async stretchRows(signal = this.context.signal): Promise<number> {
    const { database, settings } = this.context;
    const { table } = this.list;
    const { fields } = this.query;
    // Even the first rows of a view may cost as much as the sort.
    const stored = table.kind === "table" || table.kind === "materialized_view";
    const text =
      stored && !table.subquery
        ? await database.rows.meanBytes(table, fields, { ...seekLimits(this.context), signal })
        : 0;
    const fitting =
      (settings.readAheadBytes * CACHE_SHARE) / (text + FIELD_BYTES * (fields.length + 1));
    return Math.min(settings.readAheadRows, Math.floor(fitting));
  }
}
