import { useInfiniteQuery, useQueryClient, type InfiniteData } from "@tanstack/react-query";
import { useEffect, useMemo, useRef, useState } from "react";
import { followLinks, withParameter, type Follower } from "../api/follow-links";
import { fetchLinkedPage, type ListPage } from "../api/list-page";

/** `start` is the index of the page's first row. The list's first page starts at 0, and pages before it below. */
type Placed<Page> = Page & { start: number };

export interface LinkedListOptions<Page> {
  /** Reads the page at a link. Default: `fetchLinkedPage`. */
  load?(url: string, signal: AbortSignal): Promise<Page>;
  /** The most pages in memory. Those at the far end are dropped, and fetched again when asked for. */
  maxPages?: number;
  /** No page is dropped while there are fewer rows than this in memory. It is for lists whose pages may be nearly empty. */
  minRows?: number;
  /** The page at the list's URL, if it has been read already. */
  initialPage?: Page;
  /** Added to the query's key. A change starts the list again. */
  key?: unknown;
  /** Once the last page has been read, adds new rows as they come. The API must take `follow` and `wait`. */
  follow?: boolean;
  /** Hears of each page before it is shown. */
  onPage?(page: Placed<Page>): void;
}

export interface LinkedList<Row, Page = ListPage<Row>> {
  rows: Row[];
  pages: Placed<Page>[];
  hasPrev: boolean;
  hasNext: boolean;
  loading: boolean;
  /** Why the last fetch failed. The rows already here stay. */
  error: Error | null;
  fetchPrev(): void;
  fetchNext(): void;
  /** Repeats the fetch that failed. */
  retry(): void;
  /** Gives up the fetch that is under way. */
  cancel(): void;
}

interface PageParam {
  url: string;
  /** The index at the page's near edge: its start going forwards, its end going back. */
  edge: number;
  backward?: true;
}

const NO_PAGES: never[] = [];
const WAIT_SECONDS = "25";

/** An endless list in both directions, over any API with Link headers. It needs a `QueryClientProvider` above it. */
export function useLinkedList<Row = unknown, Page extends ListPage<Row> = ListPage<Row>>(
  url: string,
  options: LinkedListOptions<Page> = {},
): LinkedList<Row, Page> {
  const {
    load = (link, signal) => fetchLinkedPage(link, { signal }) as Promise<Page>,
    initialPage,
    onPage,
    follow,
  } = options;
  const opening: PageParam = { url: follow ? withParameter(url, "follow", "true") : url, edge: 0 };
  const place = (page: Page, { edge, backward }: PageParam): Placed<Page> => {
    const placed = { ...page, start: edge - (backward ? page.rows.length : 0) };
    onPage?.(placed);
    return placed;
  };
  const client = useQueryClient();
  const queryKey = ["rowseek", opening.url, options.key];
  const held = client.getQueryData<InfiniteData<Page>>(queryKey)?.pages ?? [];
  const mayDrop =
    held.reduce((total, { rows }) => total + rows.length, 0) >= (options.minRows ?? 0);
  const query = useInfiniteQuery({
    queryKey,
    queryFn: async ({ pageParam, signal }) => place(await load(pageParam.url, signal), pageParam),
    initialPageParam: opening,
    getNextPageParam: ({ next, start, rows, caughtUp }): PageParam | null =>
      next && !(follow && caughtUp) ? { url: next, edge: start + rows.length } : null,
    getPreviousPageParam: ({ prev, start }): PageParam | null =>
      prev ? { url: prev, edge: start, backward: true } : null,
    initialData:
      initialPage && (() => ({ pages: [place(initialPage, opening)], pageParams: [opening] })),
    maxPages: mayDrop ? options.maxPages : undefined,
    // A stale list would fetch all its pages again. Since none is, comparing old with new would be wasted work.
    staleTime: Infinity,
    // Most failures are refusals, or queries that ran out of time. `retry` is the caller's to offer.
    retry: false,
    structuralSharing: false,
  });

  const pages = query.data?.pages ?? NO_PAGES;
  const tail = pages.at(-1);
  const append = (page: Page, link: string): void =>
    void client.setQueryData<InfiniteData<Placed<Page>, PageParam>>(queryKey, (data) => {
      const last = data?.pages.at(-1);
      if (!data || last?.next !== link) return data;
      const param = { url: link, edge: last.start + last.rows.length };
      const dropped = mayDrop && data.pages.length >= (options.maxPages || Infinity) ? 1 : 0;
      return {
        pages: [...data.pages.slice(dropped), place({ ...page, caughtUp: true }, param)],
        pageParams: [...data.pageParams.slice(dropped), param],
      };
    });
  // A fetch that is under way would overwrite what was added meanwhile.
  const followError = useNewRows(
    follow && tail?.caughtUp && !query.isFetching ? tail.next : null,
    load,
    append,
  );
  const fetchPrev = (): void => void query.fetchPreviousPage({ cancelRefetch: false });
  const fetchNext = (): void => void query.fetchNextPage({ cancelRefetch: false });
  return {
    rows: useMemo(() => pages.flatMap(({ rows }) => rows), [pages]),
    pages,
    hasPrev: query.hasPreviousPage,
    hasNext: query.hasNextPage,
    loading: query.isFetching,
    error: query.isFetching ? null : (query.error ?? followError),
    fetchPrev,
    fetchNext,
    retry: query.isFetchPreviousPageError
      ? fetchPrev
      : query.isFetchNextPageError
        ? fetchNext
        : () => void query.refetch(),
    cancel: () => void client.cancelQueries({ queryKey, exact: true }),
  };
}

/** Waits at a link for the next page that has rows. It returns the error that it is retrying after, if any. */
function useNewRows<Page extends ListPage<unknown>>(
  link: string | null,
  load: (url: string, signal: AbortSignal) => Promise<Page>,
  append: (page: Page, link: string) => void,
): Error | null {
  const [error, report] = useState<Error | null>(null);
  const latest = useRef({ load, append });
  useEffect(() => void (latest.current = { load, append }));
  useEffect(() => {
    if (link === null) return;
    const stop = new AbortController();
    const follower: Follower<Page> = {
      load: (url, signal) => latest.current.load(withParameter(url, "wait", WAIT_SECONDS), signal),
      take(page) {
        if (page.rows.length === 0) return page.next;
        latest.current.append(page, link);
        return null;
      },
      report,
    };
    void followLinks(link, follower, stop.signal);
    return () => stop.abort();
  }, [link]);
  return link === null ? null : error;
}
