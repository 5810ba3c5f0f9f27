/** Hooks for the names of the rows that a foreign key can point at. */
import {
  keepPreviousData,
  useQuery,
  useQueryClient,
  type QueryClient,
  type UseQueryResult,
} from "@tanstack/react-query";
import { formatColumnName, formatFilterName } from "@/lib/schema/names";
import { fetchPage } from "../api/requests";
import type { KeyInfo, TableInfo } from "../api/types";
import { plainText } from "../cells/cells";
import { withFilters, type Filter } from "../url-state/filters";
import { change } from "../url-state/query-string";
import { fetchColumn, fetchTable } from "./use-paths";

export interface NamedRows {
  /** Each value is written as a filter takes it. */
  rows: { value: string; name: string }[];
  more: boolean;
}

const MOST_NAMES = 500;

/** The rows whose names contain some text, in order of name. It is null if the table has no column that names them. */
export function useNamedRows(key: KeyInfo, text: string): UseQueryResult<NamedRows | null> {
  const client = useQueryClient();
  return useQuery({
    queryKey: ["named-rows", key.table, key.referenced_columns, text],
    queryFn: ({ signal }) =>
      fetchNames(client, key, signal, (name) =>
        change("", {
          sort: formatColumnName(name),
          [formatFilterName({ column: { name }, op: "contains" })]: text,
        }),
      ),
    placeholderData: keepPreviousData,
  });
}

/** A filter's values, each with the name of the row that it points at if there is exactly one. */
export function useNamedValues(table: TableInfo, { column, op, values }: Filter): string[] {
  const client = useQueryClient();
  const mayPoint =
    column.dotted || table.foreign_keys.some(({ columns }) => columns.includes(column.name));
  const { data } = useQuery({
    queryKey: ["named-values", table.name, column.name, values],
    async queryFn({ signal }) {
      const { isReference, foreignKey: key } = await fetchColumn(client, table, column);
      if (!isReference) return null;
      const filter = { column: { name: key!.referenced_columns[0]! }, op: "in", values };
      return fetchNames(client, key!, signal, () => withFilters("", [filter]));
    },
    enabled: !!mayPoint && ["eq", "ne", "in", "not_in"].includes(op),
  });
  return values.map((value) => {
    const found = data?.rows.filter((row) => row.value === value) ?? [];
    return found.length === 1 ? `${found[0]!.name} (${value})` : value;
  });
}

/** `choose` is given the naming column, and returns the parameters that choose rows. */
async function fetchNames(
  client: QueryClient,
  { table, referenced_columns: [key] }: KeyInfo,
  signal: AbortSignal,
  choose: (label: string) => string,
): Promise<NamedRows | null> {
  const { label } = await fetchTable(client, table);
  if (label === undefined || key === undefined) return null;
  const wanted = change(choose(label), {
    fields: [key, label].map(formatColumnName).join(),
    limit: MOST_NAMES,
    truncate: 300,
  });
  const { rows, next } = await fetchPage(table, wanted, signal);
  const named = rows.filter(
    ({ values, truncated }) =>
      values[key] !== null && values[label] !== null && !truncated.includes(key),
  );
  return {
    rows: named.map(({ values }) => ({
      value: plainText(values[key]),
      name: plainText(values[label]),
    })),
    more: next !== null,
  };
}
