import { useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { formatColumnName } from "@/lib/schema/names";
import { tablePath } from "../api/paths";
import { fetchPage } from "../api/requests";
import { plainText } from "../cells/cells";
import { change, withNewer } from "../url-state/query-string";
import { fetchTable } from "./use-paths";

const FEW = 5;

export interface JoinedRows {
  rows: { name: string; path: string }[];
  /** Whether there are more, or may be because the scan for them was cut short. */
  more: "some" | "maybe" | undefined;
}

/** Names the first few of a table's rows that pass these filters. It counts nothing, and gives a scan only a moment. */
export function useJoinedRows(
  table: string,
  filters: string | null,
  isWanted: boolean,
): UseQueryResult<JoinedRows> {
  const client = useQueryClient();
  return useQuery({
    queryKey: ["row", "joined", table, filters],
    async queryFn({ signal }) {
      const { key, label, columns } = await fetchTable(client, table);
      const names = [...new Set([...key, label ?? key[0] ?? columns[0]!.name])];
      const wanted = change(filters!, {
        fields: names.map(formatColumnName).join(),
        limit: FEW,
        truncate: 80,
        include_cursors: "true",
      });
      const { rows, next, scanned } = await fetchPage(
        table,
        withNewer(wanted, { budget_ms: 300 }),
        signal,
      );
      return {
        rows: rows.map(({ values, cursor }) => ({
          name: names.map((name) => plainText(values[name])).join(" · "),
          path: tablePath(table, change(filters!, { cursor })),
        })),
        more:
          next === null
            ? undefined
            : scanned === undefined
              ? ("some" as const)
              : ("maybe" as const),
      };
    },
    enabled: filters !== null && isWanted,
  });
}
