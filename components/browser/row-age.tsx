import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { useNow } from "@/lib/client/hooks/use-now";
import { amount } from "@/lib/shared/amounts";
import styles from "./browser.module.css";

/** Says how old the rows are, beside a button that reads them anew. */
export function RowAge({ readAt, onRefresh }: { readAt: string; onRefresh(): void }): ReactNode {
  const now = useNow();
  const read = new Date(readAt);
  return (
    <span className={styles.age}>
      <time dateTime={readAt} title={now === undefined ? undefined : read.toLocaleString()}>
        Read {ageInWords(now === undefined ? 0 : (now - read.getTime()) / 1000)}
      </time>
      <button className="icon" aria-label="Refresh" title="Read the rows again" onClick={onRefresh}>
        <RefreshCw size={13} />
      </button>
    </span>
  );
}

function ageInWords(seconds: number): string {
  if (seconds < 10) return "just now";
  if (seconds < 60) return `${Math.floor(seconds / 10) * 10} seconds ago`;
  if (seconds < 3600) return `${amount(Math.floor(seconds / 60), "minute")} ago`;
  return `${amount(Math.floor(seconds / 3600), "hour")} ago`;
}
