import type { ReactNode } from "react";
import styles from "./shell.module.css";

interface Props {
  title: string;
  detail: string;
  code?: string;
  children?: ReactNode;
}

/** Stands in for a page's content when there is none to show. */
export function Notice({ title, detail, code, children }: Props): ReactNode {
  return (
    <main className={styles.notice}>
      <h2>{title}</h2>
      <p>{detail}</p>
      {code && <code>{code}</code>}
      {children}
    </main>
  );
}
