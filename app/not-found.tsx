import Link from "next/link";
import type { ReactNode } from "react";
import { ProblemPage } from "@/components/shell/problem-page";

export default function NotFound(): ReactNode {
  return (
    <ProblemPage title="No such table" detail="Nothing in this database goes by that name.">
      <Link href="/" prefetch={false}>
        See all tables
      </Link>
    </ProblemPage>
  );
}
