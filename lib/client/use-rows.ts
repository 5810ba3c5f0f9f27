import {
  type InfiniteData,
  useInfiniteQuery,
  type UseInfiniteQueryResult,
} from "@tanstack/react-query";
import { fetchPage, parsePage, type RawPage, type RowsPage } from "./api";

/** A table's rows as an endless list. `first` is the page that the server already read for this search. */
export function useRows(
  name: string,
  search: string,
  first: RawPage | undefined,
): UseInfiniteQueryResult<InfiniteData<RowsPage>> {
  return useInfiniteQuery({
    queryKey: ["rows", name, search],
    queryFn: ({ pageParam, signal }) => fetchPage(name, pageParam, signal),
    initialPageParam: search,
    getNextPageParam: (page) => page.next,
    initialData: first && (() => ({ pages: [parsePage(first)], pageParams: [search] })),
  });
}
