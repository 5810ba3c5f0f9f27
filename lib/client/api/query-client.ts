import { QueryClient } from "@tanstack/react-query";

/**
 * Nothing is fetched unless the person asks or scrolls. A stale infinite query would fetch all its pages
 * again, and a retry would repeat a query that had just run out of time.
 */
export function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // The server is usually on this machine, so being offline is no reason to pause.
      queries: { staleTime: Infinity, gcTime: 0, retry: false, networkMode: "always" },
    },
  });
}
