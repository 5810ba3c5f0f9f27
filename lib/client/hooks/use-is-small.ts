import { useQuery } from "@tanstack/react-query";
import { formatColumnName } from "@/lib/schema/names";
import { getSite } from "@/lib/shared/site";
import { fetchPage } from "../api/requests";
import type { TableInfo } from "../api/types";
import { change } from "../url-state/query-string";
import type { List } from "./use-list";

const SMALL = 1000;

/**
 * Whether a table is too small for an index to matter, or undefined until that is known. It looks for one row beyond the
 * first thousand, and counts nothing. For a view that could be slow, so it goes by the rows that have been read.
 */
export function useIsSmall(
  { name, kind, key, columns }: TableInfo,
  { session }: List,
): boolean | undefined {
  const wanted = change("", {
    sort: key.map(formatColumnName).join() || null,
    fields: formatColumnName(columns[0]!.name),
    truncate: 1,
    skip: Math.min(SMALL, getSite().maxOffset),
    limit: 1,
  });
  const { data, isError } = useQuery({
    queryKey: ["is-small", name],
    queryFn: async ({ signal }) => (await fetchPage(name, wanted, signal)).rows.length === 0,
    enabled: kind === "table" && session.high - session.low <= SMALL,
    gcTime: 60_000,
  });
  if (session.high - session.low > SMALL || isError) return false;
  return kind === "table" ? data : session.top !== undefined && session.bottom !== undefined;
}
