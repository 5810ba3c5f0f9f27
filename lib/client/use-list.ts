import { useState } from "react";
import { getSite } from "../site";
import { fetchPage } from "./api";
import type { Entry, PlacedPage, Session } from "./session";
import type { Row, RowsPage, TableInfo } from "./shapes";
import { pagesToKeep, type Held, type Step, type Stretch } from "./steps";
import { useLinkedList } from "./use-linked-list";
import { useRowsBefore, type Known } from "./use-rows-before";
import { fetchSizeOf, gridSearch, valueOf } from "./view";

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
  const size = fetchSizeOf(search);
  const placed = (page: PlacedPage): PlacedPage => ({ ...page, start: entry.index + page.start });
  const linked = useLinkedList<Row, RowsPage>(gridSearch(search, entry.place), {
    key: [table.name, session.id, entry.index],
    load: (link, signal) => fetchPage(table.name, link, signal),
    onPage: (page) => session.note(placed(page)),
    initialPage: session.id === 0 && entry === session.opening ? first : undefined,
    maxPages: pagesToKeep(size),
  });

  const pages = linked.pages.map(placed);
  const [head, tail] = [pages[0], pages.at(-1)];
  const held: Held = {
    start: head?.start ?? entry.index,
    end: tail ? tail.start + tail.rows.length : entry.index + size,
    hasPrev: head?.prev !== null,
    hasNext: tail?.next !== null,
  };
  const rowAt = (index: number): Row | undefined => {
    const page = pages.findLast(({ start }) => start <= index);
    return page?.rows[index - page.start];
  };

  const { total, landmarks } = known;
  const reachesAll =
    total !== undefined &&
    valueOf(search, "until") === null &&
    (landmarks !== undefined || total <= getSite().maxOffset);
  const { before, sure } = useRowsBefore(
    table,
    search,
    session,
    reachesAll ? known : undefined,
    pages.find(({ rows }) => rows.length > 0),
  );
  const spans = reachesAll && sure && before !== undefined;
  const extent = {
    start: session.top ?? (spans ? Math.min(-before, session.low) : session.low),
    end: session.bottom ?? (spans ? Math.max(total - before, session.high) : session.high),
  };

  const more = { next: linked.fetchNext, prev: linked.fetchPrev };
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
    loading: linked.loading,
    error: linked.error,
    take(step, seen) {
      if (step === "next" || step === "prev") more[step]();
      if (step !== "reopen") return;
      const index = Math.max(seen.start - LEAD_ROWS, before === undefined ? extent.start : -before);
      const found = session.entryAt(index, before, landmarks ?? []);
      if (found && (found.index !== entry.index || found.place !== entry.place))
        setMoved({ session, entry: found });
      else more[seen.start < held.start ? "prev" : "next"]();
    },
    retry: linked.retry,
  };
}
