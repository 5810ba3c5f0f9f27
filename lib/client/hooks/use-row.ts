import { useQuery, useQueryClient } from "@tanstack/react-query";
import { formatName, type ColumnName } from "@/lib/schema/names";
import { fetchPage } from "../api/requests";
import { ApiError } from "../api/responses";
import type { Row, TableInfo } from "../api/types";
import { change, listOf, withNewer } from "../url-state/query-string";
import { useRetry } from "./use-retry";

/** Values beyond this are shown whole only when asked for. */
const PANEL_CHARACTERS = 5000;

export interface WholeRow {
  /** The most complete copy of the row that has been loaded. */
  row: Row;
  loading: boolean;
  error: Error | null;
  /** Fetches every value whole, unless they are so already. */
  complete(): Promise<Row>;
}

/** All of a row, of which the grid may hold only some columns, or only the beginnings of values. */
export function useWholeRow(
  table: TableInfo,
  columns: ColumnName[],
  queryString: string,
  shown: Row,
): WholeRow {
  const client = useQueryClient();
  const isWhole = ({ truncated, values }: Row): boolean =>
    truncated.length === 0 && columns.every(({ name }) => Object.hasOwn(values, name));
  const queryKey = ["row", table.name, listOf(queryString), shown.cursor];
  async function read(truncate: number | null, signal?: AbortSignal): Promise<Row> {
    const wanted = change(withNewer(listOf(queryString), { labels: "true" }), {
      fields: columns.some(({ dotted }) => dotted) ? columns.map(formatName).join() : null,
      cursor: shown.cursor,
      limit: 1,
      include_cursors: "true",
      truncate,
    });
    const [row] = (await fetchPage(table.name, wanted, signal)).rows;
    // Where the row has gone, its cursor opens at the next one.
    if (row?.cursor !== shown.cursor)
      throw new ApiError({
        status: 410,
        detail: "This row has changed or gone since it was listed.",
      });
    return row;
  }
  const query = useQuery({
    queryKey,
    queryFn: ({ signal }) => read(PANEL_CHARACTERS, signal),
    enabled: !isWhole(shown),
    structuralSharing: false,
  });
  useRetry(query.error, query.isFetching, () => void query.refetch());
  const row = query.data ?? shown;
  return {
    row,
    loading: query.isFetching,
    error: query.error,
    async complete() {
      if (isWhole(row)) return row;
      await client.cancelQueries({ queryKey });
      return client.fetchQuery({
        queryKey,
        queryFn: () => read(null),
        staleTime: 0,
        structuralSharing: false,
      });
    },
  };
}
