import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { formatColumnName } from "../names";
import { fetchData, fetchLandmarks } from "./api";
import { apiPath } from "./paths";
import type { Count, Landmark, TableInfo } from "./shapes";
import { change, filtersOf, listOf, valueOf } from "./view";

export interface Counter {
  /** It outlasts a change of order, but not of filters. */
  total: Count | undefined;
  landmarks: Landmark[] | undefined;
  /** The rows passed so far, while counting. */
  progress: number | undefined;
  estimate: number | undefined;
  /** An estimate is offered once Count has been pressed, until there is a better number. */
  offersEstimate: boolean;
  error: Error | null;
  start(): void;
  cancel(): void;
  askEstimate(): void;
}

/** Its queries are disabled, so only `start` and `askEstimate` ever reach the server. */
export function useCount({ name, key, sort }: TableInfo, search: string): Counter {
  const client = useQueryClient();
  const filters = filtersOf(search);
  // Sorting by the key is the order that there was already, so its landmarks still fit.
  const byKey =
    !sort &&
    valueOf(search, "q") === null &&
    valueOf(search, "sort") === key.map(formatColumnName).join();
  const list = listOf(byKey ? change(search, { sort: null }) : search);
  const [progress, setProgress] = useState(0);
  // Null once Count has been pressed. A query that nobody watches is dropped, which is what clears it.
  const totalKey = ["total", name, filters];
  const total = useQuery<Count | null>({ queryKey: totalKey, queryFn: skipToken }).data;
  const passKey = ["landmarks", name, list];
  const pass = useQuery({
    queryKey: passKey,
    async queryFn({ signal }) {
      const { landmarks, ...count } = await fetchLandmarks(name, list, signal, setProgress);
      client.setQueryData(totalKey, count);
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
  };
}
