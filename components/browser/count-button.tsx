import type { ReactNode } from "react";
import { useCount } from "@/lib/client/use-count";
import styles from "./browser.module.css";

export function CountButton({ name, search }: { name: string; search: string }): ReactNode {
  const { result, error, counting, start, cancel } = useCount(name, search);
  const total =
    result && `${result.count.toLocaleString("en")} ${result.count === 1 ? "row" : "rows"}`;
  return (
    <>
      {error && !counting && <span role="alert">{error.message}</span>}
      <output
        className={styles.total}
        title={result && `Counted at ${new Date(result.counted_at).toLocaleString()}`}
      >
        {counting ? "Counting…" : total}
      </output>
      <button onClick={counting ? cancel : start}>{counting ? "Cancel" : "Count"}</button>
    </>
  );
}
