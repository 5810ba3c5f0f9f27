import { useQuery, useQueryClient } from "@tanstack/react-query";
import { fetchPage } from "./api";
import type { Row, TableInfo } from "./shapes";
import { change, listOf } from "./view";

/** Values beyond this are shown whole only when asked for. */
const PANEL_CHARACTERS = 5000;

export interface WholeRow {
  /** The fullest that is at hand. */
  row: Row;
  loading: boolean;
  error: Error | null;
  /** Fetches every value whole, unless they are so already. */
  complete(): Promise<Row>;
}

/** All of a row, of which the grid may hold only some columns, or only the beginnings of values. */
export function useWholeRow(table: TableInfo, search: string, shown: Row): WholeRow {
  const client = useQueryClient();
  const isWhole = ({ cut, values }: Row): boolean =>
    cut.length === 0 && table.columns.every(({ name }) => Object.hasOwn(values, name));
  const queryKey = ["row", table.name, listOf(search), shown.cursor];
  async function read(truncate: number | null, signal?: AbortSignal): Promise<Row> {
    const wanted = change(listOf(search), {
      cursor: shown.cursor,
      limit: 1,
      include_cursors: "true",
      truncate,
    });
    const [row] = (await fetchPage(table.name, wanted, signal)).rows;
    // Where the row has gone, its cursor opens at the next one.
    if (row?.cursor !== shown.cursor)
      throw new Error("This row has changed or gone since it was listed.");
    return row;
  }
  const query = useQuery({
    queryKey,
    queryFn: ({ signal }) => read(PANEL_CHARACTERS, signal),
    enabled: !isWhole(shown),
    structuralSharing: false,
  });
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
