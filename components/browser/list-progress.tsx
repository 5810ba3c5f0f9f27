import { CirclePause, LoaderCircle } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { List } from "@/lib/client/hooks/use-list";
import { useNow } from "@/lib/client/hooks/use-now";
import { amount } from "@/lib/shared/amounts";
import styles from "./browser.module.css";

/** A line under the grid for work that takes a while: how far it has got, and a way to stop it. */
export function ListProgress({ list }: { list: List }): ReactNode {
  const { scanned, stopped, extent } = list;
  const matches = extent.end - extent.start;
  const found = matches === 0 ? "no match yet" : `${amount(matches, "match", "matches")} so far`;
  const progress =
    scanned === undefined ? "" : `Looked at ${amount(scanned, "row")}, with ${found}.`;
  if (list.error) return null;
  if (stopped) {
    return (
      <div className={styles.progress}>
        <CirclePause size={15} />
        <span>Stopped. {progress}</span>
        <button onClick={list.resume}>Continue</button>
      </div>
    );
  }
  if (progress) {
    return (
      <div className={styles.progress}>
        <LoaderCircle size={15} className={list.loading ? styles.spinner : undefined} />
        <span>{progress}</span>
        <button onClick={list.stop}>Stop</button>
      </div>
    );
  }
  return (
    list.loading &&
    (list.patient || !list.page) && (
      <Waiting atOnce={list.patient && !list.page} onCancel={list.stop} />
    )
  );
}

/** Most pages are quick, even those of a slow list, so unless `atOnce` is set this shows only once one has taken a while. */
function Waiting({ atOnce, onCancel }: { atOnce: boolean; onCancel(): void }): ReactNode {
  const [began] = useState(() => Date.now());
  const seconds = Math.max(0, Math.floor(((useNow() ?? began) - began) / 1000));
  if (seconds === 0 && !atOnce) return null;
  return (
    <div className={styles.progress}>
      <LoaderCircle size={15} className={styles.spinner} />
      <span>
        Waiting for the database: <span role="timer">{seconds} s</span>
      </span>
      <button onClick={onCancel}>Cancel</button>
    </div>
  );
}
