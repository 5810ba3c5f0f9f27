/** Reads a page of a list that has no end, and waits for new rows if it would be empty. */
import { isFixed } from "@/lib/paging/condition";
import { forwardFrom, type Cursor } from "@/lib/paging/cursor";
import { reverseOrder } from "@/lib/paging/order";
import { END, mirror } from "@/lib/paging/place";
import type { Term } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import { seekLimits, type Context } from "../context/context";
import { listOf, queryFrom, type List } from "../list/list";
import { hasRowsAfter, observerOf, readToHorizon, watchedList } from "./horizon";
import type { PageQuery, PageRows } from "./page-rows";

export const MAX_WAIT_SECONDS = 30;

export interface Follow {
  input: Input;
  /** Until when an empty page may wait, by `performance.now()`. */
  waitUntil: number;
  /** Returns when a scan that begins now must answer. */
  scanDeadline(): number | undefined;
}

export async function readFollowedRows(
  context: Context,
  list: List,
  query: PageQuery,
  follow: Follow,
): Promise<PageRows> {
  checkFollowable(list, query, follow.input);
  // The first term that the filters leave free decides at which end new rows come.
  const lead = list.order.find(({ column }) => !isFixed(column, list.filters)) ?? list.order[0]!;
  const warning = await warningFor(context, list, lead, query.cursor);
  const { heldBack, ...rows } = lead.descending
    ? await readNewestFirst(context, list, query, follow)
    : await readOldestFirst(context, list, query, follow);
  return {
    ...rows,
    hasBefore: rows.hasBefore || lead.descending,
    hasAfter: true,
    following: {
      caughtUp: !rows.hasAfter,
      atTop: lead.descending && !rows.hasBefore,
      heldBack,
      warning,
    },
  };
}

function checkFollowable({ table, results }: List, { until }: PageQuery, input: Input): void {
  if (results || table.subquery)
    throw invalid(input, "results that come by relevance have no end for new rows to come at.");
  if (table.ownOrder?.unordered.key.length)
    throw invalid(
      input,
      "a query in its own order is paged by offset. Give a sort, or own_order=false.",
    );
  if (table.key.length === 0)
    throw invalid(
      input,
      "this list is paged by offset. Give it a key, so that a link can keep its place.",
    );
  if (until) throw invalid(input, "a list cannot both be endless and have an end.");
}

async function warningFor(
  context: Context,
  { table }: List,
  { column, descending }: Term,
  { backward }: Cursor,
): Promise<string | undefined> {
  const reason = await context.database.whyNotGrowing(table, column, seekLimits(context));
  const sentences = [
    descending &&
      !backward &&
      "In a descending order new rows come first, so follow prev to see them.",
    reason &&
      `A new row may come behind the cursor, and be missed: the order is by ${column.name}, and ${reason}.`,
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}

type Read = PageRows & { heldBack: boolean };

async function readOldestFirst(
  context: Context,
  list: List,
  query: PageQuery,
  { waitUntil, scanDeadline }: Follow,
): Promise<Read> {
  const { watches, database, settings, signal } = context;
  const watched = watchedList(context, list);
  const watch = watches.of(database.rows.identify(queryFrom(watched, END, true)));
  const observe = observerOf(context, watched);
  await watch.look(observe);

  let { cursor } = query;
  let { horizon } = watch;
  const read = (): Promise<PageRows> =>
    readToHorizon(context, [list, watched], { ...query, cursor }, horizon, {
      deadline: scanDeadline(),
    });
  let rows = await read();
  const mayWait = (): boolean =>
    rows.rows.length === 0 &&
    !(cursor.backward ? rows.hasBefore : rows.hasAfter) &&
    performance.now() < waitUntil;
  if (mayWait()) {
    await watches.admit(settings.maxWaiters, async () => {
      while (
        mayWait() &&
        (watch.horizon !== horizon || (await watches.sleep(watch, observe, waitUntil, signal)))
      ) {
        await watches.inTurn(async () => {
          // The rows up to the last horizon have been looked at, and need not be again.
          if (!rows.hasAfter) cursor = forwardFrom(rows.edges!.after!);
          horizon = watch.horizon;
          rows = await read();
        });
      }
    });
  }
  const given = rows.hasAfter ? horizon : rows.edges!.after!;
  return { ...rows, heldBack: watch.isHolding && (await hasRowsAfter(context, list, given)) };
}

/** Reads the same rows in the reverse order, and turns the page round. */
async function readNewestFirst(
  context: Context,
  list: List,
  query: PageQuery,
  follow: Follow,
): Promise<Read> {
  const { place, backward, offset } = query.cursor;
  const reversed = listOf(context, list.table, reverseOrder(list.order), list);
  const cursor = { place: mirror(place), backward: !backward, offset: -offset };
  const read = await readOldestFirst(context, reversed, { ...query, cursor }, follow);
  const { before, after } = read.edges ?? {};
  return {
    ...read,
    rows: read.rows.toReversed(),
    offset: -read.offset - read.rows.length,
    hasBefore: read.hasAfter,
    hasAfter: read.hasBefore,
    // An empty page that was reached by skipping rows lies beyond the last.
    edges: {
      before: after && mirror(after),
      after: before ? mirror(before) : offset > 0 ? END : undefined,
    },
  };
}
