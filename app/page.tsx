import { askOwnApi } from "@/app/own-api";
import { ProblemPage } from "@/components/shell/problem-page";
import { TopBar } from "@/components/shell/top-bar";
import { TableList } from "@/components/tables/table-list";
import { apiPath } from "@/lib/client/paths";
import { errorOf } from "@/lib/client/responses";
import { getTables } from "@/lib/http/catalog";
import { getRuntime } from "@/lib/runtime";
import type { ReactNode } from "react";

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
      <TopBar source={source} />
      <main>
        <TableList rendered={tables} />
      </main>
    </>
  );
}
