import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { fetchData } from "../api/requests";
import { parseData, type RawResponse } from "../api/responses";

/** The `data` of a catalog route, starting from the answer that the server rendered with. */
export function useCatalog<T>(path: string, rendered: RawResponse): T {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => fetchData<T>(path, signal),
    initialData: () => parseData<T>(rendered),
  }).data as T;
}

/** The same for a route that the server has not asked. */
export function useFetched<T>(path: string): UseQueryResult<T> {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => fetchData<T>(path, signal),
    gcTime: 60_000,
  });
}
