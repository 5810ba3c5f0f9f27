import { useQuery, useQueryClient } from "@tanstack/react-query";
import { type Count, fetchCount } from "./api";

export interface Counter {
  result: Count | undefined;
  error: Error | null;
  counting: boolean;
  start(): void;
  cancel(): void;
}

/** The query is disabled, so only `start` ever counts. */
export function useCount(name: string, search: string): Counter {
  const client = useQueryClient();
  const queryKey = ["count", name, search];
  const { data, error, isFetching, refetch } = useQuery({
    queryKey,
    queryFn: ({ signal }) => fetchCount(name, search, signal),
    enabled: false,
  });
  return {
    result: data,
    error,
    counting: isFetching,
    start: () => void refetch(),
    cancel: () => void client.cancelQueries({ queryKey }),
  };
}
