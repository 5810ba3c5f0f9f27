import { useState } from "react";
import { getSite } from "@/lib/shared/site";
import { Pace } from "../scroll/pace";
import { isTyped } from "../api/paths";
import { fetchPage } from "../api/requests";
import type { Row, RowsPage, TableInfo } from "../api/types";
import type { Entry, PlacedPage, ScrollSession } from "../scroll/session";
import {
  pagesToKeep,
  ROWS_TO_KEEP,
  type IndexSpan,
  type LoadedRows,
  type Step,
} from "../scroll/steps";
import { change, fetchSizeOf, gridQueryString, valueOf } from "../url-state/query-string";
import { useLinkedList } from "./use-linked-list";
import { useRetry } from "./use-retry";
import { useRowsBefore, type CountResult } from "./use-rows-before";

export interface List {
  session: ScrollSession;
  /** The indexes that can be scrolled to: all the rows after a count, else those seen so far. */
  extent: IndexSpan;
  hasTop: boolean;
  hasBottom: boolean;
  /** Whether any row can be opened by its number. */
  reachesAll: boolean;
  /** Whether the rows that have been read show that the total no longer holds. */
  disprovesTotal: boolean;
  /** The rows before index 0, if that is known. */
  before: number | undefined;
  /** False while `before` is only what the URL claimed. */
  sure: boolean;
  rowAt(index: number): Row | undefined;
  /** The rows in memory. Until a refresh has read any, they are those from before it. */
  rows: Row[];
  /** The indexes of those rows. While there are none it is empty, and `loaded` has those that are expected. */
  inMemory: IndexSpan;
  /** Whether those rows are from before a refresh. */
  isOutdated: boolean;
  /** The parameters that open a page at this index, if it can be reached. */
  placeOf(index: number): string | null;
  /** Finds a row among those in memory. */
  indexOf(cursor: string): number | undefined;
  /** Any page in memory, for the facts that all pages share, such as `indexed`. */
  page: RowsPage | undefined;
  /** Whether the last page in memory is where a search engine stops. */
  cutOff: boolean;
  /** When the oldest rows in memory were read. */
  readAt: string | undefined;
  /** How many rows have been looked at, while a scan is part of the way through. */
  scanned: number | undefined;
  /** Whether the person has chosen to wait for this list, or has stopped it from loading. */
  patient: boolean;
  stopped: boolean;
  loaded: LoadedRows;
  loading: boolean;
  error: Error | null;
  take(step: Step, seen: IndexSpan): void;
  retry(): void;
  /** Repeats a request that ran out of time, with the long time limit. */
  waitLonger(): void;
  /** Stops the statement that is running, and asks for no more until `resume`. */
  stop(): void;
  resume(): void;
  /** Makes the next request read its rows anew. */
  distrustCache(): void;
  /** Reads the rows anew, and keeps the one at this index there. With `fromTop`, the list's first row takes its place. */
  refresh(index: number, fromTop: boolean): void;
}

/**
 * A list that is opened anew starts this many rows early, so that one page fills the screen whichever way the drag was
 * going.
 */
const LEAD_ROWS = 20;

/** A table's rows as an endless list in both directions. `first` is the opening page, if the server read it. */
export function useList(
  table: TableInfo,
  queryString: string,
  session: ScrollSession,
  known: CountResult,
  first: RowsPage | undefined,
): List {
  const [moved, setMoved] = useState<{
    session: ScrollSession;
    entry: Entry;
    outdated?: PlacedPage[];
  }>();
  const [refreshes, setRefreshes] = useState(0);
  const entry = moved?.session === session ? moved.entry : session.opening;
  const size = fetchSizeOf(queryString);
  const placed = (page: PlacedPage): PlacedPage => ({ ...page, start: entry.index + page.start });
  const [pace] = useState(() => new Pace(isTyped(table.name)));
  const [stoppedIn, setStoppedIn] = useState<ScrollSession>();
  const stopped = stoppedIn === session;
  const opening = gridQueryString(queryString, entry.place);
  const linked = useLinkedList<Row, RowsPage>(opening, {
    key: [table.name, session.id, entry.index, refreshes],
    load: (link, signal) => fetchPage(table.name, pace.apply(link, link === opening), signal),
    onPage: (page) => session.note(placed(page)),
    initialPage: session.id === 0 && entry === session.opening ? first : undefined,
    maxPages: pagesToKeep(size),
    minRows: ROWS_TO_KEEP,
  });

  useRetry(stopped ? null : linked.error, linked.loading, linked.retry);

  const pages = linked.pages.map(placed);
  const [head, tail] = [pages[0], pages.at(-1)];
  const loaded: LoadedRows = {
    start: head?.start ?? entry.index,
    end: tail ? tail.start + tail.rows.length : entry.index + size,
    hasPrev: head?.prev !== null,
    hasNext: tail?.next !== null,
  };
  // During a refresh, the rows that were there stay until their replacements come.
  const outdated = (moved?.session === session && moved.outdated) || [];
  const isOutdated = !head && outdated.length > 0;
  const kept = isOutdated ? outdated : pages;
  const rowAt = (index: number): Row | undefined => {
    const isComing =
      index < loaded.start ? loaded.hasPrev : !tail || (index >= loaded.end && loaded.hasNext);
    return rowIn(pages, index) ?? (isComing ? rowIn(outdated, index) : undefined);
  };

  const { total, landmarks } = known;
  const reachesAll =
    total !== undefined &&
    valueOf(queryString, "until") === null &&
    (landmarks !== undefined || total <= getSite().maxOffset);
  const { before, sure } = useRowsBefore(
    table,
    queryString,
    session,
    reachesAll ? known : undefined,
    pages.find(({ rows }) => rows.length > 0),
  );
  const spans = reachesAll && sure && before !== undefined;
  const extent = {
    start: session.top ?? (spans ? Math.min(-before, session.low) : session.low),
    end: session.bottom ?? (spans ? Math.max(total - before, session.high) : session.high),
  };
  const disprovesTotal =
    spans &&
    !!tail &&
    (loaded.hasNext ? before + loaded.end > total : before + loaded.end !== total);

  const more = { next: linked.fetchNext, prev: linked.fetchPrev };
  return {
    session,
    extent,
    hasTop: spans || session.top !== undefined,
    hasBottom: spans || session.bottom !== undefined,
    reachesAll,
    disprovesTotal,
    before,
    sure,
    rowAt,
    rows: isOutdated ? outdated.flatMap(({ rows }) => rows) : linked.rows,
    inMemory: spanOf(kept),
    isOutdated,
    placeOf(index) {
      const cursor = rowAt(index)?.cursor;
      const found = session.entryAt(index, before, landmarks ?? []);
      return cursor ? change("", { cursor }) : found?.index === index ? found.place : null;
    },
    indexOf(cursor) {
      const page = pages.find(({ rows }) => rows.some((row) => row.cursor === cursor));
      return page && page.start + page.rows.findIndex((row) => row.cursor === cursor);
    },
    page: head ?? (linked.error ? undefined : outdated[0]),
    cutOff: !!tail?.cutOff,
    readAt: kept.flatMap(({ readAt }) => readAt ?? []).sort()[0],
    scanned: session.midScan ? session.scanned : undefined,
    patient: pace.isPatient(queryString),
    stopped,
    loaded,
    loading: linked.loading,
    error: linked.error,
    take(step, seen) {
      if (stopped) return;
      if (step === "next" || step === "prev") more[step]();
      if (step !== "reopen") return;
      const index = Math.max(seen.start - LEAD_ROWS, before === undefined ? extent.start : -before);
      const found = session.entryAt(index, before, landmarks ?? []);
      if (found && (found.index !== entry.index || found.place !== entry.place))
        setMoved({ session, entry: found });
      else more[seen.start < loaded.start ? "prev" : "next"]();
    },
    retry: linked.retry,
    waitLonger() {
      pace.setPatient(queryString);
      setStoppedIn(undefined);
      linked.retry();
    },
    stop() {
      // Cancelling brings back the error that came before, and with it the choice to wait.
      pace.setPatient(undefined);
      setStoppedIn(session);
      linked.cancel();
    },
    resume() {
      setStoppedIn(undefined);
      // With a page in memory, the grid asks for whatever it lacks.
      if (!head || linked.error) linked.retry();
    },
    distrustCache: () => pace.refresh(),
    refresh(index, fromTop) {
      const cursor = rowAt(index)?.cursor;
      const at = fromTop
        ? { index, place: "" }
        : cursor
          ? { index, place: change("", { cursor }) }
          : { ...entry };
      pace.refresh();
      setStoppedIn(undefined);
      setMoved({ session, entry: at, outdated: kept });
      setRefreshes(refreshes + 1);
    },
  };
}

function spanOf(pages: PlacedPage[]): IndexSpan {
  const last = pages.at(-1);
  return { start: pages[0]?.start ?? 0, end: last ? last.start + last.rows.length : 0 };
}

function rowIn(pages: PlacedPage[], index: number): Row | undefined {
  const page = pages.findLast(({ start }) => start <= index);
  return page?.rows[index - page.start];
}
