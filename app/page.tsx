import type { ReactNode } from "react";
import { askOwnApi } from "@/app/own-api";
import { PaletteKey } from "@/components/navigation/palette-key";
import { ProblemPage } from "@/components/shell/problem-page";
import { TopBar } from "@/components/shell/top-bar";
import { Home } from "@/components/tables/home";
import { apiPath, sqlPath } from "@/lib/client/api/paths";
import { errorOf } from "@/lib/client/api/responses";
import { getTables } from "@/lib/http/endpoints/catalog";
import { getRuntime } from "@/lib/http/runtime";
import { getSite } from "@/lib/shared/site";

export default async function TablesPage(): Promise<ReactNode> {
  const source = getRuntime().label;
  const tables = await askOwnApi(getTables, apiPath());
  if (tables.status !== 200)
    return (
      <ProblemPage
        source={source}
        title="The tables cannot be listed"
        detail={errorOf(tables).message}
      />
    );
  return (
    <>
      <TopBar source={source}>{getSite().sqlGrammar && <a href={sqlPath()}>Write SQL</a>}</TopBar>
      <Home source={source} rendered={tables} />
      <PaletteKey source={source} />
    </>
  );
}
