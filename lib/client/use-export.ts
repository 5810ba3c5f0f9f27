import { useQuery } from "@tanstack/react-query";
import { checkDownload } from "./api";
import { apiPath } from "./paths";
import { asksEngine } from "./search";
import type { TableInfo } from "./shapes";
import { change, exportSearch } from "./view";

export interface Export {
  pathOf(format: string): string;
  /** Why the download would be refused. */
  error: Error | null;
}

/** A browser does not show why a download was refused, so one from a search engine, which may well be, is tried first. */
export function useExport(table: TableInfo, search: string): Export {
  const pathOf = (format: string): string =>
    apiPath(table.name, "export", change(exportSearch(search), { format }));
  const { error } = useQuery({
    queryKey: ["export", pathOf("csv")],
    queryFn: ({ signal }) => checkDownload(pathOf("csv"), signal),
    enabled: asksEngine(search, table.search),
  });
  return { pathOf, error };
}
