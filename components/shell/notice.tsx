import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./shell.module.css";

interface Props {
  icon: LucideIcon;
  title: string;
  detail: string;
  isError?: boolean;
  children?: ReactNode;
}

/** Stands in for content when there is none to show. */
export function Notice({ icon: Icon, title, detail, isError, children }: Props): ReactNode {
  return (
    <div className={styles.notice} data-error={isError}>
      <Icon size={28} strokeWidth={1.5} />
      <h2>{title}</h2>
      <p role={isError ? "alert" : undefined}>{detail}</p>
      {children}
    </div>
  );
}
