import Link from "next/link";
import type { ReactNode } from "react";
import { tablePath } from "@/lib/client/api";
import { Notice } from "../shell/notice";
import styles from "./table-list.module.css";

export function TableList({ tables }: { tables: { name: string; kind: string }[] }): ReactNode {
  if (tables.length === 0) {
    return (
      <Notice title="No tables" detail="This database has no tables or views that can be read." />
    );
  }
  return (
    <main className={styles.list}>
      <h1>Tables</h1>
      <ul>
        {tables.map(({ name, kind }) => (
          <li key={name}>
            {/* A prefetch would query every table in sight. */}
            <Link href={tablePath(name)} prefetch={false}>
              {name}
            </Link>
            <span>{kind.replace("_", " ")}</span>
          </li>
        ))}
      </ul>
    </main>
  );
}
