/** What the pages render on the server. It is read as the API would read it. */
import type { ColumnInfo, RawPage } from "../client/api";
import { formatTableName } from "../names";
import type { TableKind } from "../paging/table";
import { getRuntime } from "../runtime";
import { listTables } from "../tables/catalog";
import { readPage } from "../tables/rows";
import { tableUrl } from "./handler";
import { buildLinks, linkHeader } from "./links";
import { parsePageRequest } from "./page-params";
import { Query } from "./query";
import { type Problem, toProblem } from "./responses";
import { pageBody } from "./rows";

type Loaded<T> = T | { problem: Problem };

export async function loadTables(): Promise<
  Loaded<{ tables: { name: string; kind: TableKind }[] }>
> {
  try {
    const tables = await listTables(getRuntime().source);
    return { tables: tables.map(({ name, kind }) => ({ name: formatTableName(name), kind })) };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}

export async function loadFirstPage(
  name: string,
  search: string,
): Promise<Loaded<{ columns: ColumnInfo[]; page: RawPage }>> {
  try {
    const query = new Query(new URLSearchParams(search));
    const page = await readPage(getRuntime().source, name, parsePageRequest(query));
    const links = buildLinks(`${tableUrl("", name)}/rows`, query, page.neighbours);
    return {
      columns: page.columns.map(({ name, type, sortable }) => ({ name, type, sortable })),
      page: { body: pageBody(page, links), link: linkHeader(links) },
    };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}
