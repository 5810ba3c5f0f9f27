import { useInfiniteQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { fetchLinkedPage, type ListPage } from "./list-page";

/** `start` is the index of the page's first row. The list's first page starts at 0, and pages before it below. */
type Placed<Page> = Page & { start: number };

export interface LinkedListOptions<Page> {
  /** Reads the page at a link. Default: `fetchLinkedPage`. */
  load?(url: string, signal: AbortSignal): Promise<Page>;
  /** The most pages in memory. Those at the far end are dropped, and fetched again when asked for. */
  maxPages?: number;
  /** The page at the list's URL, if it has been read already. */
  initialPage?: Page;
  /** Added to the query's key. A change starts the list again. */
  key?: unknown;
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
}

interface PageParam {
  url: string;
  /** The index at the page's near edge: its start going forwards, its end going back. */
  edge: number;
  backward?: true;
}

const NO_PAGES: never[] = [];

/** An endless list in both directions, over any API with Link headers. It needs a `QueryClientProvider` above it. */
export function useLinkedList<Row = unknown, Page extends ListPage<Row> = ListPage<Row>>(
  url: string,
  options: LinkedListOptions<Page> = {},
): LinkedList<Row, Page> {
  const {
    load = (link, signal) => fetchLinkedPage(link, { signal }) as Promise<Page>,
    initialPage,
    onPage,
  } = options;
  const opening: PageParam = { url, edge: 0 };
  const place = (page: Page, { edge, backward }: PageParam): Placed<Page> => {
    const placed = { ...page, start: edge - (backward ? page.rows.length : 0) };
    onPage?.(placed);
    return placed;
  };
  const query = useInfiniteQuery({
    queryKey: ["rowseek", url, options.key],
    queryFn: async ({ pageParam, signal }) => place(await load(pageParam.url, signal), pageParam),
    initialPageParam: opening,
    getNextPageParam: ({ next, start, rows }): PageParam | null =>
      next ? { url: next, edge: start + rows.length } : null,
    getPreviousPageParam: ({ prev, start }): PageParam | null =>
      prev ? { url: prev, edge: start, backward: true } : null,
    initialData:
      initialPage && (() => ({ pages: [place(initialPage, opening)], pageParams: [opening] })),
    maxPages: options.maxPages,
    // A stale list would fetch all its pages again. Since none is, comparing old with new would be wasted work.
    staleTime: Infinity,
    // Most failures are refusals, or queries that ran out of time. `retry` is the caller's to offer.
    retry: false,
    structuralSharing: false,
  });

  const pages = query.data?.pages ?? NO_PAGES;
  const fetchPrev = (): void => void query.fetchPreviousPage({ cancelRefetch: false });
  const fetchNext = (): void => void query.fetchNextPage({ cancelRefetch: false });
  return {
    rows: useMemo(() => pages.flatMap(({ rows }) => rows), [pages]),
    pages,
    hasPrev: query.hasPreviousPage,
    hasNext: query.hasNextPage,
    loading: query.isFetching,
    error: query.isFetching ? null : query.error,
    fetchPrev,
    fetchNext,
    retry: query.isFetchPreviousPageError
      ? fetchPrev
      : query.isFetchNextPageError
        ? fetchNext
        : () => void query.refetch(),
  };
}
