import type { ReactNode } from "react";
import { Notice } from "@/components/shell/notice";
import { TopBar } from "@/components/shell/top-bar";
import { TableList } from "@/components/tables/table-list";
import { loadTables } from "@/lib/http/first-page";
import { getRuntime } from "@/lib/runtime";

export default async function TablesPage(): Promise<ReactNode> {
  const loaded = await loadTables();
  return (
    <>
      <TopBar source={getRuntime().label} />
      {"problem" in loaded ? (
        <Notice title="The tables cannot be listed" detail={loaded.problem.detail} />
      ) : (
        <TableList tables={loaded.tables} />
      )}
    </>
  );
}
