import { useQuery, useQueryClient } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { apiPath, nameOfTyped } from "../api/paths";
import { fetchData } from "../api/requests";
import type { TableInfo } from "../api/types";
import { change, sourceOf, valueOf } from "../url-state/query-string";

export interface TypedSql {
  /** Counts the runs, so that running the same text again starts anew. */
  id: number;
  /** The page's query string when this run began. */
  queryString: string;
  sql: string;
  /** Whether the query in the address is waiting for the person to run it. */
  isHeld: boolean;
  /** The query as a table, once the database has accepted it. */
  table: TableInfo | undefined;
  error: Error | null;
  checking: boolean;
  run(sql: string): void;
  cancel(): void;
}

/** The query in the SQL page's address. With `hold`, the one that the page opened with is not run until it is asked for. */
export function useTypedSql(opened: string, hold: boolean): TypedSql {
  const client = useQueryClient();
  const [{ id, queryString, isHeld }, setRun] = useState({
    id: 0,
    queryString: opened,
    isHeld: hold,
  });
  const [source, sql] = [sourceOf(queryString), valueOf(queryString, "sql") ?? ""];

  useEffect(() => {
    function restore(): void {
      const now = window.location.search.slice(1);
      // Going back to a link from elsewhere must not run what opening it did not.
      const isUnseen = hold && sourceOf(now) === sourceOf(opened);
      if (sourceOf(now) !== source) setRun({ id: id + 1, queryString: now, isHeld: isUnseen });
    }
    window.addEventListener("popstate", restore);
    return () => window.removeEventListener("popstate", restore);
  }, [hold, id, opened, source]);

  const name = nameOfTyped(source);
  const queryKey = ["typed", name, id];
  const { data, error, isFetching } = useQuery({
    queryKey,
    queryFn: async ({ signal }) => ({
      ...(await fetchData<TableInfo>(apiPath(name), signal)),
      name,
    }),
    enabled: sql !== "" && !isHeld,
  });
  return {
    id,
    queryString,
    sql,
    isHeld: isHeld && sql !== "",
    table: data,
    error,
    checking: isFetching,
    run(text) {
      // The same query keeps its key, filters and order. Another may not have those columns.
      const next = text === sql ? window.location.search.slice(1) : change("", { sql: text });
      window.history[text === sql ? "replaceState" : "pushState"](null, "", `?${next}`);
      setRun({ id: id + 1, queryString: next, isHeld: false });
    },
    cancel: () => void client.cancelQueries({ queryKey }),
  };
}
