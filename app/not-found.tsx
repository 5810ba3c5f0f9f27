import Link from "next/link";
import type { ReactNode } from "react";
import { Notice } from "@/components/shell/notice";
import { TopBar } from "@/components/shell/top-bar";

export default function NotFound(): ReactNode {
  return (
    <>
      <TopBar />
      <Notice title="No such table" detail="Nothing in this database goes by that name.">
        <Link href="/">See all tables</Link>
      </Notice>
    </>
  );
}
