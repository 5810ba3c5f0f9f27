import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { queryStringOf, type SearchParams } from "@/app/search-params";
import { SqlPage } from "@/components/sql/sql-page";
import { CROSS_SITE_HEADER } from "@/lib/http/handler";
import { getRuntime } from "@/lib/http/runtime";

export const metadata: Metadata = { title: "SQL" };

/** Without --allow-sql, the server's middleware refuses this page. */
export default async function Page({
  searchParams,
}: {
  searchParams: Promise<SearchParams>;
}): Promise<ReactNode> {
  const fromElsewhere = (await headers()).get(CROSS_SITE_HEADER) === "true";
  return (
    <SqlPage
      source={getRuntime().label}
      opened={queryStringOf(await searchParams)}
      fromElsewhere={fromElsewhere}
    />
  );
}
