import { useQuery } from "@tanstack/react-query";
import { formatColumnName } from "@/lib/schema/names";
import { fetchPage } from "../api/requests";
import type { Landmark, TableInfo } from "../api/types";
import { rowsBefore } from "../scroll/locate";
import type { PlacedPage, ScrollSession } from "../scroll/session";
import { change, listOf } from "../url-state/query-string";

/** What pressing Count has found. */
export interface CountResult {
  total: number | undefined;
  /** For the order on screen. */
  landmarks: Landmark[] | undefined;
}

/** How many rows come before index 0. After a count, a place that was jumped to is found among the landmarks. */
export function useRowsBefore(
  table: TableInfo,
  queryString: string,
  session: ScrollSession,
  known: CountResult | undefined,
  page: PlacedPage | undefined,
): { before: number | undefined; sure: boolean } {
  let evident =
    session.top !== undefined
      ? 0 - session.top
      : session.urlIsTrusted
        ? session.rowsBeforeInUrl
        : undefined;
  if (known && session.bottom !== undefined) evident ??= known.total! - session.bottom;
  const located = useQuery({
    queryKey: ["rows-before", table.name, session.id, session.numbering, known?.total],
    async queryFn({ signal }) {
      const list = change(listOf(queryString), {
        fields: formatColumnName(table.columns[0]!.name),
        truncate: 1,
      });
      const rowsIn = async (place: string): Promise<number> =>
        (await fetchPage(table.name, `${list}&${place}`, signal)).rows.length;
      return (
        (await rowsBefore(page!.rows[0]!.cursor, known!.landmarks ?? [], known!.total!, rowsIn)) -
        page!.start
      );
    },
    enabled: evident === undefined && known !== undefined && page !== undefined,
  }).data;
  const before = session.top === undefined ? (located ?? evident) : evident;
  return { before: before ?? session.rowsBeforeInUrl, sure: before !== undefined };
}
