import { useQuery } from "@tanstack/react-query";
import { useEffect, useEffectEvent } from "react";
import { apiPath } from "../api/paths";
import { fetchData } from "../api/requests";
import type { IndexBuild, TableInfo } from "../api/types";
import { sortOf } from "../url-state/query-string";
import type { List } from "./use-list";

const POLL_MS = 400;

export interface Indexing {
  /** The index for this order, while it is waiting or being built. */
  build: IndexBuild | undefined;
  /** Whether it is there now, or may be about to be, so that the advice on a page no longer holds. */
  handled: boolean;
}

/** Follows the index that an imported table gets when it is first sorted this way. */
export function useIndexing(table: TableInfo, queryString: string, list: List): Indexing {
  const sort = sortOf(queryString).map(({ name }) => name);
  const serves = ({ columns }: { columns: string[] }): boolean =>
    columns.filter((name) => name !== "(expression)").join("\0") === sort.join("\0");
  const watching = table.indexing !== undefined && sort.length > 0 && !list.page?.indexed;
  const { data } = useQuery({
    queryKey: ["indexing", table.name, list.session.id],
    queryFn: ({ signal }) => fetchData<TableInfo>(apiPath(table.name), signal),
    enabled: watching,
    // The request for the rows, which starts the build, may not have arrived yet.
    refetchInterval: ({ state }) =>
      !state.error && (state.data?.indexing?.length || list.loading) ? POLL_MS : false,
  });
  const build = watching ? data?.indexing?.find(serves) : undefined;
  const built = watching && !build && !!data?.indexes.some(serves);

  // Rows that took too long without the index come at once with it.
  const retryFailed = useEffectEvent(() => list.error && list.retry());
  useEffect(() => void (built && retryFailed()), [built]);
  return { build, handled: watching && (!data || !!build || built) };
}
