/** Hooks that learn what lies along paths, from the catalog and from a few rows. */
import {
  useQueries,
  useQuery,
  useQueryClient,
  type QueryClient,
  type UseQueryResult,
} from "@tanstack/react-query";
import { useCallback } from "react";
import {
  formatFilterName,
  formatName,
  MAX_KEYS,
  splitPath,
  unquoteName,
  type ColumnName,
} from "@/lib/schema/names";
import { apiPath } from "../api/paths";
import { fetchData, fetchPage } from "../api/requests";
import { ApiError } from "../api/responses";
import type { TableInfo } from "../api/types";
import { declaredColumns, type Column, type DeclaredColumn } from "../cells/columns";
import { memberSteps, relatedColumn, relatedSteps, untypedColumn, type Step } from "../cells/paths";
import { change, withNewer } from "../url-state/query-string";

const KEEP_MS = 60_000;

/** Describes another table. One description serves all the paths that cross it. */
export function fetchTable(client: QueryClient, name: string): Promise<TableInfo> {
  return client.fetchQuery({
    queryKey: ["related", name],
    queryFn: ({ signal }) => fetchData<TableInfo>(apiPath(name), signal),
    gcTime: KEEP_MS,
  });
}

/** Finds what a name leads to. Whatever the catalog does not explain is taken for a member of JSON. */
export async function fetchColumn(
  client: QueryClient,
  table: TableInfo,
  { name, dotted }: ColumnName,
): Promise<DeclaredColumn> {
  const columns = declaredColumns(table);
  const own = columns.find((column) => column.name === name);
  if (own || !dotted) return own ?? untypedColumn(name);
  const [first, ...rest] = splitPath(name).map(unquoteName);
  let column = columns.find((one) => one.name === first);
  for (const step of rest) {
    if (!column?.isReference) return untypedColumn(name, column?.keysAway);
    const next = declaredColumns(await fetchTable(client, column.foreignKey!.table)).find(
      (one) => one.name === step,
    );
    column = next && relatedColumn(column, next);
  }
  if (!column) return untypedColumn(name);
  return {
    ...column,
    name,
    foreignKey: column.foreignKey && { ...column.foreignKey, columns: [name] },
  };
}

/** The columns that these paths lead to. Each is untyped until it is known. */
export function usePathColumns(table: TableInfo, paths: string[]): DeclaredColumn[] {
  const client = useQueryClient();
  return useQueries({
    queries: paths.map((name) => ({
      queryKey: ["path", table.name, name],
      queryFn: () =>
        fetchColumn(client, table, { name, dotted: true }).catch(() => untypedColumn(name)),
      placeholderData: untypedColumn(name),
    })),
    combine: useCallback(
      (results: UseQueryResult<DeclaredColumn>[]) => results.map(({ data }) => data!),
      [],
    ),
  });
}

export function leadsOn({ isReference, isNested, keysAway }: Column): boolean {
  return isReference ? keysAway < MAX_KEYS : isNested;
}

/** The columns one step beyond this one. It is null if there can be none. */
export function useSteps(table: string, from: Column): UseQueryResult<Step[] | null> {
  const client = useQueryClient();
  return useQuery({
    queryKey: ["steps", table, from.name],
    async queryFn({ signal }) {
      if (!from.isReference) return fetchMembers(table, from, signal);
      const target = from.foreignKey!.table;
      const [info, { rows }] = await Promise.all([
        fetchTable(client, target),
        fetchPage(target, "limit=30&truncate=100", signal),
      ]);
      return relatedSteps(
        from,
        info,
        rows.map(({ values }) => values),
      );
    },
    gcTime: KEEP_MS,
  });
}

async function fetchMembers(
  table: string,
  from: Column,
  signal: AbortSignal,
): Promise<Step[] | null> {
  const present = formatFilterName({ column: from, op: "is_null" });
  const wanted = change("", {
    fields: formatName(from),
    [present]: "false",
    limit: 200,
    truncate: 20_000,
  });
  const { rows } = await fetchPage(table, withNewer(wanted, { budget_ms: 1000 }), signal);
  const steps = memberSteps(
    from,
    rows.map(({ values }) => values[from.name]),
  );
  if (from.dotted || /json/i.test(from.type) || !steps[0]) return steps;
  // Not every database reads JSON in a column of text.
  return fetchPage(table, change("", { fields: steps[0].column.name, limit: 1 }), signal).then(
    () => steps,
    (error: unknown) =>
      error instanceof ApiError && error.problem.status === 400 ? null : Promise.reject(error),
  );
}
