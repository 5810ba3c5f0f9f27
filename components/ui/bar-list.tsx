import { useEffect, useRef, type CSSProperties, type ReactNode } from "react";
import { formatNumber } from "@/lib/shared/amounts";
import styles from "./ui.module.css";

export interface Bar {
  label: string;
  count: number;
  choose(): void;
}

/** A bar chart whose bars are buttons. */
export function BarList({ bars }: { bars: Bar[] }): ReactNode {
  // It replaces the button that asked for it, and takes over that button's focus.
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    if (document.activeElement === document.body)
      list.current!.querySelector<HTMLElement>(":enabled")?.focus();
  }, []);
  const max = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <ul ref={list} className={styles.bars}>
      {bars.map(({ label, count, choose }, i) => (
        <li key={i}>
          <button
            disabled={count === 0}
            style={{ "--share": `${(100 * count) / max}%` } as CSSProperties}
            onClick={choose}
          >
            <span dir="auto">{label}</span> <span>{formatNumber(count)}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}
