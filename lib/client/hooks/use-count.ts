import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { formatColumnName } from "@/lib/schema/names";
import { apiPath } from "../api/paths";
import { fetchData, fetchLandmarks } from "../api/requests";
import type { Count, Landmark, TableInfo } from "../api/types";
import { change, filtersOf, listOf, valueOf } from "../url-state/query-string";

export interface Counter {
  /** The total survives a change of order, but not of filters. */
  total: Count | undefined;
  landmarks: Landmark[] | undefined;
  /** The rows passed so far, while counting. */
  progress: number | undefined;
  estimate: number | undefined;
  /** An estimate is offered once Count has been pressed, until there is a better number. */
  offersEstimate: boolean;
  error: Error | null;
  /** The last total that was counted on this page, whatever the filters are now. */
  counted: Count | undefined;
  start(): void;
  cancel(): void;
  askEstimate(): void;
  /** Takes back a count that was made before the page was left. */
  restore(total: Count, landmarks: Landmark[] | undefined): void;
}

/** Its queries are disabled, so only `start` and `askEstimate` ever reach the server. */
export function useCount({ name, key, sort }: TableInfo, queryString: string): Counter {
  const client = useQueryClient();
  const filters = filtersOf(queryString);
  // Sorting by the key is the order that there was already, so its landmarks still fit.
  const byKey =
    !sort &&
    valueOf(queryString, "q") === null &&
    valueOf(queryString, "sort") === key.map(formatColumnName).join();
  const list = listOf(byKey ? change(queryString, { sort: null }) : queryString);
  const [counted, setCounted] = useState<Count>();
  const [progress, setProgress] = useState(0);
  // The total is null from pressing Count until it arrives. A change of filters changes the key, which drops the old
  // total.
  const totalKey = ["total", name, filters];
  const total = useQuery<Count | null>({ queryKey: totalKey, queryFn: skipToken }).data;
  const passKey = ["landmarks", name, list];
  const pass = useQuery({
    queryKey: passKey,
    async queryFn({ signal }) {
      const { landmarks, ...count } = await fetchLandmarks(name, list, signal, setProgress);
      client.setQueryData(totalKey, count);
      setCounted(count);
      return landmarks;
    },
    enabled: false,
    structuralSharing: false,
  });
  const estimate = useQuery({
    queryKey: ["estimate", name, filters],
    queryFn: ({ signal }) =>
      fetchData<Count>(apiPath(name, "count", change(filters, { mode: "estimate" })), signal),
    enabled: false,
  });
  return {
    total: total ?? undefined,
    counted,
    landmarks: pass.data,
    progress: pass.isFetching ? progress : undefined,
    estimate: total ? undefined : estimate.data?.count,
    offersEstimate: total === null && estimate.isPending && !estimate.isFetching,
    error: (pass.isFetching ? null : pass.error) ?? (total ? null : estimate.error),
    start() {
      setProgress(0);
      client.setQueryData(totalKey, total ?? null);
      void pass.refetch();
    },
    cancel: () => void client.cancelQueries({ queryKey: passKey }),
    askEstimate: () => void estimate.refetch(),
    restore(count, landmarks) {
      client.setQueryData(totalKey, count);
      client.setQueryData(passKey, landmarks);
    },
  };
}
