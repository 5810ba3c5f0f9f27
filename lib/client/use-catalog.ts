import { useQuery } from "@tanstack/react-query";
import { fetchData } from "./api";
import { parseData, type RawResponse } from "./responses";

/** The `data` of a catalog route, starting from the answer that the server rendered with. */
export function useCatalog<T>(path: string, rendered: RawResponse): T {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => fetchData<T>(path, signal),
    initialData: () => parseData<T>(rendered),
  }).data as T;
}
