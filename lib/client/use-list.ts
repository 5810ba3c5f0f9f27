import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { formatColumnName } from "../names";
import { fetchPage, type Landmark, type Row, type RowsPage, type TableInfo } from "./api";
import { rowsBefore } from "./locate";
import { type Entry, MOST_SKIPPED, type PlacedPage, type Session } from "./session";
import { type Held, nextStep, pagesToKeep, type Step, type Stretch } from "./steps";
import { change, fetchSizeOf, gridSearch, listOf, valueOf } from "./view";

/** What a count has made known. */
export interface Known {
  total: number | undefined;
  /** For the order on screen. */
  landmarks: Landmark[] | undefined;
}

export interface List {
  session: Session;
  /** The indexes that can be scrolled to: all the rows after a count, else those seen so far. */
  extent: Stretch;
  hasTop: boolean;
  hasBottom: boolean;
  /** Whether any row can be opened by its number. */
  reachesAll: boolean;
  /** The rows before index 0, if that is known. */
  before: number | undefined;
  /** False while `before` is only what the URL claimed. */
  sure: boolean;
  rowAt(index: number): Row | undefined;
  /** Any page in memory, for what all of them say alike. */
  page: RowsPage | undefined;
  /** Whether the last page in memory is where a search engine stops. */
  cutOff: boolean;
  held: Held;
  loading: boolean;
  error: Error | null;
  take(step: Step, seen: Stretch): void;
  retry(): void;
}

interface PageParam {
  search: string;
  /** The index at the page's near edge: its start going forwards, its end going back. */
  edge: number;
  backward?: true;
}

/** A fresh seek starts a little early, so that one page fills the screen whichever way the drag was going. */
const LEAD_ROWS = 20;

/** A table's rows as an endless list in both directions. `first` is the opening page, if the server read it. */
export function useList(
  table: TableInfo,
  search: string,
  session: Session,
  known: Known,
  first: RowsPage | undefined,
): List {
  const [moved, setMoved] = useState<{ session: Session; entry: Entry }>();
  const entry = moved?.session === session ? moved.entry : session.opening;
  const opening: PageParam = { search: gridSearch(search, entry.place), edge: entry.index };
  const size = fetchSizeOf(search);

  const query = useInfiniteQuery({
    queryKey: ["rows", table.name, session.id, opening],
    async queryFn({ pageParam, signal }): Promise<PlacedPage> {
      const page = await fetchPage(table.name, pageParam.search, signal);
      return session.note({
        ...page,
        start: pageParam.edge - (pageParam.backward ? page.rows.length : 0),
      });
    },
    initialPageParam: opening,
    getNextPageParam: ({ next, start, rows }): PageParam | null =>
      next ? { search: next, edge: start + rows.length } : null,
    getPreviousPageParam: ({ prev, start }): PageParam | null =>
      prev ? { search: prev, edge: start, backward: true } : null,
    initialData:
      first && session.id === 0 && entry === session.opening
        ? () => ({ pages: [session.note({ ...first, start: 0 })], pageParams: [opening] })
        : undefined,
    maxPages: pagesToKeep(size),
    // Pages are added and dropped, never refetched, so comparing old with new would be wasted work.
    structuralSharing: false,
  });

  const pages = query.data?.pages;
  const [head, tail] = [pages?.[0], pages?.at(-1)];
  const held: Held = {
    start: head?.start ?? entry.index,
    end: tail ? tail.start + tail.rows.length : entry.index + size,
    hasPrev: head?.prev !== null,
    hasNext: tail?.next !== null,
  };
  const rowAt = (index: number): Row | undefined => {
    const page = pages?.findLast(({ start }) => start <= index);
    return page?.rows[index - page.start];
  };

  const { total, landmarks } = known;
  const reachesAll =
    total !== undefined &&
    valueOf(search, "until") === null &&
    (landmarks !== undefined || total <= MOST_SKIPPED);
  const { before, sure } = useRowsBefore(
    table,
    search,
    session,
    reachesAll ? known : undefined,
    pages?.find(({ rows }) => rows.length > 0),
  );
  const spans = reachesAll && sure && before !== undefined;
  const extent = {
    start: session.top ?? (spans ? Math.min(-before, session.low) : session.low),
    end: session.bottom ?? (spans ? Math.max(total - before, session.high) : session.high),
  };

  const more = { next: query.fetchNextPage, prev: query.fetchPreviousPage };
  return {
    session,
    extent,
    hasTop: spans || session.top !== undefined,
    hasBottom: spans || session.bottom !== undefined,
    reachesAll,
    before,
    sure,
    rowAt,
    page: head,
    cutOff: !!tail?.cutOff,
    held,
    loading: query.isFetching,
    error: query.isFetching ? null : query.error,
    take(step, seen) {
      if (step === "next" || step === "prev") void more[step]({ cancelRefetch: false });
      if (step !== "reopen") return;
      const index = Math.max(seen.start - LEAD_ROWS, before === undefined ? extent.start : -before);
      const found = session.entryAt(index, before, landmarks ?? []);
      if (found && (found.index !== entry.index || found.place !== entry.place))
        setMoved({ session, entry: found });
      else void more[seen.start < held.start ? "prev" : "next"]({ cancelRefetch: false });
    },
    retry() {
      const failed = query.isFetchPreviousPageError
        ? more.prev
        : query.isFetchNextPageError
          ? more.next
          : query.refetch;
      void failed();
    },
  };
}

/** How many rows come before index 0. After a count, a place that was jumped to is found among the landmarks. */
function useRowsBefore(
  table: TableInfo,
  search: string,
  session: Session,
  known: Known | undefined,
  page: PlacedPage | undefined,
): { before: number | undefined; sure: boolean } {
  let evident =
    session.top !== undefined
      ? 0 - session.top
      : session.claimIsSure
        ? session.claimedBefore
        : undefined;
  if (known && session.bottom !== undefined) evident ??= known.total! - session.bottom;
  const located = useQuery({
    queryKey: ["rows-before", table.name, session.id, known?.total],
    async queryFn({ signal }) {
      const list = change(listOf(search), {
        fields: formatColumnName(table.columns[0]!.name),
        truncate: 1,
      });
      const rowsIn = async (place: string): Promise<number> =>
        (await fetchPage(table.name, `${list}&${place}`, signal)).rows.length;
      return (
        (await rowsBefore(page!.rows[0]!.cursor, known!.landmarks ?? [], known!.total!, rowsIn)) -
        page!.start
      );
    },
    enabled: evident === undefined && known !== undefined && page !== undefined,
  }).data;
  const before = session.top === undefined ? (located ?? evident) : evident;
  return { before: before ?? session.claimedBefore, sure: before !== undefined };
}

/** While a scrollbar is being dragged, only where it pauses is fetched. */
const DRAG_MS = 40;

/** Keeps the rows in sight loaded. After a failure, nothing nearby is fetched until `retry`. */
export function useRowsInSight(list: List, start: number, end: number, lookAhead: boolean): void {
  useEffect(() => {
    const seen = { start, end };
    const step = nextStep(list.held, seen, lookAhead);
    if (step === "reopen") {
      const timer = setTimeout(() => list.take(step, seen), DRAG_MS);
      return () => clearTimeout(timer);
    }
    if (!list.loading && !list.error) list.take(step, seen);
  }, [list, start, end, lookAhead]);
}
