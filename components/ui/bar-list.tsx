import type { CSSProperties, ReactNode } from "react";
import { formatNumber } from "@/lib/client/cells";
import styles from "./ui.module.css";

export interface Bar {
  label: string;
  count: number;
  choose(): void;
}

/** A bar chart whose bars are buttons. */
export function BarList({ bars }: { bars: Bar[] }): ReactNode {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <ul className={styles.bars}>
      {bars.map(({ label, count, choose }, i) => (
        <li key={i}>
          <button
            disabled={count === 0}
            style={{ "--share": `${(100 * count) / most}%` } as CSSProperties}
            onClick={choose}
          >
            <span>{label}</span> <span>{formatNumber(count)}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}
