/** Hooks for what a column looks like as a whole. Those that count do so only once `asked`. */
import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { formatColumnName } from "../names";
import { fetchData } from "./api";
import { apiPath } from "./paths";
import { change, filtersOf } from "./view";

export interface Facet {
  value: unknown;
  count: number;
}

export interface Period {
  from: string;
  to: string;
  has_rows: boolean;
  count?: number;
}

export type Unit = "year" | "month" | "day";

const COMMON_VALUES = 10;

export function useCommonValues(
  name: string,
  search: string,
  column: string,
  asked: boolean,
): UseQueryResult<Facet[]> {
  const path = apiPath(
    name,
    "facets",
    change(filtersOf(search), { column: formatColumnName(column), limit: COMMON_VALUES }),
  );
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => fetchData<Facet[]>(path, signal),
    enabled: asked,
  });
}

/** In UTC, as the grid shows times. */
export function usePeriods(
  name: string,
  search: string,
  {
    column,
    unit,
    within,
    asked,
  }: { column: string; unit: Unit; within: Period | undefined; asked: boolean },
): UseQueryResult<Period[]> {
  const wanted = {
    column: formatColumnName(column),
    unit,
    from: within?.from ?? null,
    to: within?.to ?? null,
    include_total: asked ? "true" : null,
  };
  const path = apiPath(name, "calendar", change(filtersOf(search), wanted));
  return useQuery({
    queryKey: ["calendar", column, unit, within?.from, path],
    queryFn: ({ signal }) => fetchData<Period[]>(path, signal),
    // The same periods stay on screen while their counts are fetched.
    placeholderData: (last, query) =>
      query?.queryKey[1] === column && query.queryKey[2] === unit
        ? keepPreviousData(last)
        : undefined,
  });
}
