import { homePath } from "@/lib/client/paths";
import type { ReactNode } from "react";
import styles from "./shell.module.css";

interface Props {
  source?: string;
  table?: string;
  /** Controls. */
  children?: ReactNode;
}

export function TopBar({ source, table, children }: Props): ReactNode {
  return (
    <header className={styles.bar}>
      <div className={styles.path}>
        <a href={homePath()} className={styles.brand}>
          Rowseek
        </a>
        {source && <span className={styles.source}>{source}</span>}
        {table && <h1 className={styles.table}>{table}</h1>}
      </div>
      {children}
    </header>
  );
}
