/** Where a person can go: the tables, each at the place where it was left, and the views that they have saved. */
import { useMemo } from "react";
import { apiPath, tablePath } from "../api/paths";
import type { TableEntry } from "../api/types";
import { useFetched } from "./use-catalog";
import { useLeave } from "./use-leave";
import { useStoredList } from "./use-stored";

export interface Destination {
  name: string;
  /** A table's kind, or a view's table. */
  detail: string;
  path: string;
}

type LastPlace = [table: string, queryString: string];

const PLACES_KEPT = 200;

/** Returns the function that gives a table's address, with the view and the row that it was left at. */
export function useLastPlaces(source: string): (table: string) => string {
  const [places] = useStoredList<LastPlace>(`places:${source}`);
  return useMemo(() => {
    const known = new Map(places);
    return (table) => tablePath(table, known.get(table));
  }, [places]);
}

export function useRememberPlace(source: string, table: string): void {
  const [places, store] = useStoredList<LastPlace>(`places:${source}`);
  useLeave(() => {
    const others = places.filter(([name]) => name !== table);
    store([[table, location.search.slice(1)] as LastPlace, ...others].slice(0, PLACES_KEPT));
  });
}

export function useTables(source: string): {
  tables: Destination[];
  isPending: boolean;
  error: Error | null;
} {
  const pathOf = useLastPlaces(source);
  const { data, isPending, error } = useFetched<TableEntry[]>(apiPath());
  const tables = useMemo(
    () =>
      (data ?? []).map(({ name, kind }) => ({
        name,
        detail: kind.replace("_", " "),
        path: pathOf(name),
      })),
    [data, pathOf],
  );
  return { tables, isPending, error };
}

export interface SavedViews {
  views: Destination[];
  /** A view of the same name and table is replaced. */
  save(name: string, table: string, queryString: string): void;
  forget(view: Destination): void;
}

export function useSavedViews(source: string): SavedViews {
  const [saved, store] = useStoredList<{ name: string; table: string; queryString: string }>(
    `views:${source}`,
  );
  const without = (name: string, table: string): typeof saved =>
    saved.filter((view) => view.name !== name || view.table !== table);
  return {
    views: saved.map(({ name, table, queryString }) => ({
      name,
      detail: table,
      path: tablePath(table, queryString),
    })),
    save: (name, table, queryString) =>
      store([...without(name, table), { name, table, queryString }]),
    forget: ({ name, detail }) => store(without(name, detail)),
  };
}
