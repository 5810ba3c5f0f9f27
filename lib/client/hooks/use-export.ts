import { useQuery } from "@tanstack/react-query";
import { apiPath } from "../api/paths";
import { checkDownload } from "../api/requests";
import type { TableInfo } from "../api/types";
import { change, exportQueryString } from "../url-state/query-string";
import { asksEngine } from "../url-state/search";

export interface Export {
  pathOf(format: string): string;
  /** Why the download would be refused. */
  error: Error | null;
}

/**
 * Makes export links. A browser does not show why a download was refused, so a search engine's export, which often is,
 * is tried first.
 */
export function useExport(table: TableInfo, queryString: string): Export {
  const pathOf = (format: string): string =>
    apiPath(table.name, "export", change(exportQueryString(queryString), { format }));
  const { error } = useQuery({
    queryKey: ["export", pathOf("csv")],
    queryFn: ({ signal }) => checkDownload(pathOf("csv"), signal),
    enabled: asksEngine(queryString, table.search),
  });
  return { pathOf, error };
}
