import type { ReactNode } from "react";
import { ProblemPage } from "@/components/shell/problem-page";
import { homePath } from "@/lib/client/api/paths";

export default function NotFound(): ReactNode {
  return (
    <ProblemPage title="No such table" detail="Nothing in this database goes by that name.">
      <a href={homePath()}>See all tables</a>
    </ProblemPage>
  );
}
