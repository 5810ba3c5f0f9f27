import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { TableBrowser } from "@/components/browser/table-browser";
import { Notice } from "@/components/shell/notice";
import { TopBar } from "@/components/shell/top-bar";
import { tablePath } from "@/lib/client/api";
import { rowsSearch } from "@/lib/client/search";
import { loadFirstPage } from "@/lib/http/first-page";
import { decodeName } from "@/lib/http/handler";
import { getRuntime } from "@/lib/runtime";

interface Props {
  params: Promise<{ name: string }>;
  searchParams: Promise<Record<string, string | string[]>>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  // Next.js decodes the name for metadata, but not for the page.
  return { title: (await params).name };
}

export default async function TablePage({ params, searchParams }: Props): Promise<ReactNode> {
  const name = decodeName((await params).name);
  const pairs = Object.entries(await searchParams).flatMap(([key, values]) =>
    [values].flat().map((value) => [key, value]),
  );
  const search = rowsSearch(new URLSearchParams(pairs).toString());
  const loaded = await loadFirstPage(name, search);
  const source = getRuntime().label;
  if (!("problem" in loaded)) {
    return (
      <TableBrowser
        source={source}
        name={name}
        columns={loaded.columns}
        first={{ search, page: loaded.page }}
      />
    );
  }
  const { status, detail, meta } = loaded.problem;
  if (status === 404) notFound();
  return (
    <>
      <TopBar source={source} table={name} />
      <Notice title="These rows cannot be shown" detail={detail} code={meta?.advice}>
        <a href={tablePath(name)}>Open {name} from the start</a>
      </Notice>
    </>
  );
}
