/** Hooks for what a column looks like as a whole. Those that count do so only once `asked`. */
import {
  keepPreviousData,
  useQuery,
  useQueryClient,
  type UseQueryResult,
} from "@tanstack/react-query";
import { formatName, type ColumnName } from "@/lib/schema/names";
import { apiPath } from "../api/paths";
import { fetchData } from "../api/requests";
import { change, filtersOf } from "../url-state/query-string";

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

export interface Bin {
  /** Both are null for the values that fit no other bin. */
  from: number | string | null;
  to: number | string | null;
  count: number;
}

export interface Summary extends Record<"min" | "max" | "sum" | "mean", unknown> {
  count: number;
  nulls: number;
  histogram: Bin[];
}

/** A count that runs only once it is started. It also stops when nothing shows it any more. */
export interface Tally<T> {
  data: T | undefined;
  error: Error | null;
  running: boolean;
  start(): void;
  cancel(): void;
}

function useTally<T>(path: string): Tally<T> {
  const client = useQueryClient();
  const queryKey = [path];
  const { data, error, isFetching, refetch } = useQuery({
    queryKey,
    queryFn: ({ signal }) => fetchData<T>(path, signal),
    enabled: false,
  });
  return {
    data,
    error: isFetching ? null : error,
    running: isFetching,
    start: () => void refetch(),
    cancel: () => void client.cancelQueries({ queryKey }),
  };
}

export function useCommonValues(
  name: string,
  queryString: string,
  column: ColumnName,
): Tally<Facet[]> {
  return useTally(
    apiPath(
      name,
      "facets",
      change(filtersOf(queryString), { column: formatName(column), limit: COMMON_VALUES }),
    ),
  );
}

export function useSummary(name: string, queryString: string, column: ColumnName): Tally<Summary> {
  return useTally(
    apiPath(name, "summary", change(filtersOf(queryString), { column: formatName(column) })),
  );
}

/** Fetches the calendar's periods. They are in UTC, as the grid's times are. */
export function usePeriods(
  name: string,
  queryString: string,
  {
    column,
    unit,
    within,
    asked,
  }: { column: ColumnName; unit: Unit; within: Period | undefined; asked: boolean },
): UseQueryResult<Period[]> {
  const wanted = {
    column: formatName(column),
    unit,
    from: within?.from ?? null,
    to: within?.to ?? null,
    include_total: asked ? "true" : null,
  };
  const path = apiPath(name, "calendar", change(filtersOf(queryString), wanted));
  return useQuery({
    queryKey: ["calendar", column.name, unit, within?.from, path],
    queryFn: ({ signal }) => fetchData<Period[]>(path, signal),
    // The same periods stay on screen while their counts are fetched.
    placeholderData: (last, query) =>
      query?.queryKey[1] === column.name && query.queryKey[2] === unit
        ? keepPreviousData(last)
        : undefined,
  });
}
