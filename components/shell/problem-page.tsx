import { CircleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Notice } from "./notice";
import { TopBar } from "./top-bar";

interface Props {
  source?: string;
  table?: string;
  title: string;
  detail: string;
  children?: ReactNode;
}

export function ProblemPage({ source, table, ...notice }: Props): ReactNode {
  return (
    <>
      <TopBar source={source} table={table} />
      <main>
        <Notice icon={CircleAlert} isError {...notice} />
      </main>
    </>
  );
}
