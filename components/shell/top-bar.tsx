import type { ReactNode } from "react";
import { homePath } from "@/lib/client/api/paths";
import styles from "./shell.module.css";

interface Props {
  source?: string;
  table?: string;
  /** A control that goes before the name. */
  lead?: ReactNode;
  /** Controls. */
  children?: ReactNode;
}

export function TopBar({ source, table, lead, children }: Props): ReactNode {
  return (
    <header className={styles.bar}>
      <div className={styles.path}>
        {lead}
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

/** The same controls, on a page that has a top bar already. */
export function ToolBar({ children }: Props): ReactNode {
  return (
    <section aria-label="Tools" className={styles.bar}>
      {children}
    </section>
  );
}
