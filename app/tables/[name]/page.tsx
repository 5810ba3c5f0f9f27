import { askOwnApi } from "@/app/own-api";
import { TableBrowser } from "@/components/browser/table-browser";
import { ProblemPage } from "@/components/shell/problem-page";
import { apiPath, tablePath } from "@/lib/client/paths";
import { errorOf } from "@/lib/client/responses";
import { gridSearch, placeOf } from "@/lib/client/view";
import { decodeName } from "@/lib/http/addresses";
import { getTable } from "@/lib/http/catalog";
import { getRows } from "@/lib/http/rows";
import { defaultName, RENAMED_PARAMETERS } from "@/lib/renaming";
import { getRuntime } from "@/lib/runtime";
import { renamed } from "@/lib/site";
import type { Metadata } from "next";
import { notFound, redirect } from "next/navigation";
import type { ReactNode } from "react";

interface Props {
  params: Promise<{ name: string }>;
  searchParams: Promise<Record<string, string | string[]>>;
}

/** Rows that take longer are left for the browser to fetch, which can show that it is waiting. */
const ROWS_WAIT_MS = 2000;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  // Next.js decodes the name for metadata, but not for the page.
  return { title: (await params).name };
}

export default async function TablePage({ params, searchParams }: Props): Promise<ReactNode> {
  const name = decodeName((await params).name);
  const pairs = Object.entries(await searchParams).flatMap(([key, values]) =>
    [values].flat().map((value) => [key, value]),
  );
  const search = new URLSearchParams(pairs).toString();
  // The address keeps the default names, which a configured one may not be mistaken for.
  const plain = renamed(search, (names, given) =>
    (RENAMED_PARAMETERS as readonly string[]).includes(given) ? given : defaultName(names, given),
  );
  if (plain !== search) redirect(tablePath(name, plain));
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
  const page = await askOwnApi(
    getRows,
    apiPath(name, "rows", gridSearch(search, placeOf(search))),
    AbortSignal.timeout(ROWS_WAIT_MS),
  );
  // The page's own script could go on to ask for what the link was refused.
  if (page.status === 403)
    return (
      <ProblemPage
        source={source}
        table={name}
        title="This view may be slow"
        detail="A link on another site led here, and no index serves this view, so it has not been run."
      >
        <a href={tablePath(name, search)}>Show the rows</a>
      </ProblemPage>
    );
  return (
    <TableBrowser
      key={name}
      source={source}
      name={name}
      opened={{ search, table, page: page.status === 200 ? page : undefined }}
    />
  );
}
