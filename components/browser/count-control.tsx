import { Hash, LoaderCircle } from "lucide-react";
import { useEffect, useEffectEvent, type ReactNode } from "react";
import type { Counter } from "@/lib/client/hooks/use-count";
import type { List } from "@/lib/client/hooks/use-list";
import { amount, formatNumber } from "@/lib/shared/amounts";
import styles from "./browser.module.css";

/** The Count button and its result. */
export function CountControl({
  counter,
  list: { reachesAll, disprovesTotal },
  onCounted,
}: {
  counter: Counter;
  list: List;
  onCounted(total: number): void;
}): ReactNode {
  const { total, counted, progress, estimate, error } = counter;
  const report = useEffectEvent(onCounted);
  useEffect(() => counted && report(counted.count), [counted]);
  const counting = progress !== undefined;
  const taken = total && new Date(total.counted_at);
  return (
    <div className={styles.count}>
      {error && <span role="alert">{error.message}</span>}
      <output>
        {counting && (
          <span className="muted">
            <LoaderCircle size={13} className={styles.spinner} /> Counting…
            {/* Not read aloud: it changes many times a second. */}
            {progress > 1 && (
              <span aria-hidden>
                {" "}
                {formatNumber(progress - 1)}
                {estimate === undefined ? " so far" : " of"}
              </span>
            )}
          </span>
        )}
        {estimate !== undefined && <b> about {amount(Number(estimate.toPrecision(3)), "row")}</b>}
        {total && !counting && (
          <b className={disprovesTotal ? "muted" : undefined}>
            {disprovesTotal && "was "}
            {total.at_least && "at least "}
            {amount(total.count, "row")}
          </b>
        )}
      </output>
      {taken && !counting && (
        <time className="muted" dateTime={total.counted_at} title={taken.toLocaleString()}>
          at {taken.toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" })}
        </time>
      )}
      {counter.offersEstimate && <button onClick={counter.askEstimate}>Quick estimate</button>}
      <button
        className={counting || (reachesAll && !disprovesTotal) ? undefined : "primary"}
        title={counting ? undefined : "Reads every matching row, and numbers them in this order"}
        onClick={counting ? counter.cancel : counter.start}
      >
        {!counting && <Hash size={14} />}
        {counting ? "Cancel" : total && !reachesAll ? "Count in this order" : "Count"}
      </button>
    </div>
  );
}
