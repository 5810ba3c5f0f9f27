import { setTimeout as sleep } from "node:timers/promises";
import type { Metadata } from "next";
import { notFound, redirect } from "next/navigation";
import type { ReactNode } from "react";
import { askOwnApi } from "@/app/own-api";
import { queryStringOf, type SearchParams } from "@/app/search-params";
import { TablePage } from "@/components/browser/table-browser";
import { ProblemPage } from "@/components/shell/problem-page";
import { pacedOpening } from "@/lib/client/scroll/pace";
import { apiPath, tablePath } from "@/lib/client/api/paths";
import { errorOf, parseData } from "@/lib/client/api/responses";
import type { TableInfo } from "@/lib/client/api/types";
import { gridQueryString, placeOf, withNewer } from "@/lib/client/url-state/query-string";
import { getTable } from "@/lib/http/endpoints/catalog";
import { getRows } from "@/lib/http/endpoints/rows";
import { decodeName } from "@/lib/http/request/addresses";
import { getRuntime } from "@/lib/http/runtime";
import { renameParameters } from "@/lib/shared/site";
import { defaultName, RENAMED_PARAMETERS } from "@/lib/shared/wire-names";

interface Props {
  params: Promise<{ name: string }>;
  searchParams: Promise<SearchParams>;
}

/** Rows that take longer are left for the browser to fetch, which can show that it is waiting. */
const ROWS_WAIT_MS = 2000;
/** Their sort goes on for this much longer, so that the browser's request can join it. */
const HANDOVER_MS = 3000;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  // Next.js decodes the name for metadata, but not for the page.
  return { title: (await params).name };
}

export default async function Page({ params, searchParams }: Props): Promise<ReactNode> {
  const name = decodeName((await params).name);
  const queryString = queryStringOf(await searchParams);
  // The address keeps the default names, which a configured one may not be mistaken for.
  const plain = renameParameters(queryString, (names, given) =>
    (RENAMED_PARAMETERS as readonly string[]).includes(given) ? given : defaultName(names, given),
  );
  if (plain !== queryString) redirect(tablePath(name, plain));
  const source = getRuntime().label;

  const table = await askOwnApi(getTable, apiPath(name));
  if (table.status === 404) notFound();
  if (table.status !== 200)
    return (
      <ProblemPage
        source={source}
        table={name}
        title="This table cannot be opened"
        detail={errorOf(table).message}
      />
    );
  // A saved query's author has most likely given it the order that they want.
  const { kind, paging, sort } = parseData<TableInfo>(table);
  const ordered = withNewer("", { own_order: "true" });
  if (kind === "query" && paging === "offset" && !sort && queryString === "" && ordered)
    redirect(tablePath(name, ordered));
  const rows = pacedOpening(gridQueryString(queryString, placeOf(queryString)));
  const page = await Promise.race([
    askOwnApi(
      getRows,
      apiPath(name, "rows", rows),
      AbortSignal.timeout(ROWS_WAIT_MS + HANDOVER_MS),
    ),
    sleep(ROWS_WAIT_MS, undefined, { ref: false }),
  ]);
  // The page's own script could go on to ask for what the link was refused.
  if (page?.status === 403)
    return (
      <ProblemPage
        source={source}
        table={name}
        title="This view may be slow"
        detail="A link on another site led here, and no index serves this view, so it has not been run."
      >
        <a href={tablePath(name, queryString)}>Show the rows</a>
      </ProblemPage>
    );
  return (
    <TablePage
      key={name}
      source={source}
      name={name}
      described={table}
      opened={{ queryString, page: page?.status === 200 ? page : undefined }}
    />
  );
}
