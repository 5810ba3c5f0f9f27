import { useQuery } from "@tanstack/react-query";
import { formatColumnName } from "../names";
import { fetchPage } from "./api";
import { rowsBefore } from "./locate";
import type { PlacedPage, Session } from "./session";
import type { Landmark, TableInfo } from "./shapes";
import { change, listOf } from "./view";

/** What a count has made known. */
export interface Known {
  total: number | undefined;
  /** For the order on screen. */
  landmarks: Landmark[] | undefined;
}

/** How many rows come before index 0. After a count, a place that was jumped to is found among the landmarks. */
export function useRowsBefore(
  table: TableInfo,
  search: string,
  session: Session,
  known: Known | undefined,
  page: PlacedPage | undefined,
): { before: number | undefined; sure: boolean } {
  let evident =
    session.top !== undefined
      ? 0 - session.top
      : session.claimIsSure
        ? session.claimedBefore
        : undefined;
  if (known && session.bottom !== undefined) evident ??= known.total! - session.bottom;
  const located = useQuery({
    queryKey: ["rows-before", table.name, session.id, known?.total],
    async queryFn({ signal }) {
      const list = change(listOf(search), {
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
  return { before: before ?? session.claimedBefore, sure: before !== undefined };
}
