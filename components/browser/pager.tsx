import { ChevronLeft, ChevronRight } from "lucide-react";
import { useRef, type ReactNode } from "react";
import { useEarlyChange } from "@/lib/client/hooks/use-early-change";
import type { Pages } from "@/lib/client/hooks/use-pages";
import { pageSeries } from "@/lib/paging/series";
import { formatNumber } from "@/lib/shared/amounts";
import styles from "./browser.module.css";

const SIZES = [20, 50, 100, 500, 1000];

export function Pager({ pages, onSize }: { pages: Pages; onSize(size: number): void }): ReactNode {
  const { current, size, rows, turn } = pages;
  const from = current && (current - 1) * size + 1;
  const select = useRef<HTMLSelectElement>(null);
  useEarlyChange(select, "value", String(size), (chosen) => onSize(Number(chosen)));
  return (
    <>
      <nav aria-label="Pages" className={styles.pager}>
        <button
          className="icon"
          aria-label="Previous page"
          disabled={!pages.hasPrev}
          onClick={() => turn(-1)}
        >
          <ChevronLeft size={15} />
        </button>
        {current &&
          pageSeries(current, pages.last).map((page, i) =>
            page === null ? (
              <span key={`gap ${i}`}>…</span>
            ) : (
              <button
                key={page}
                className="icon"
                aria-label={`Page ${page}`}
                aria-current={page === current ? "page" : undefined}
                onClick={() => turn(page - current)}
              >
                {formatNumber(page)}
              </button>
            ),
          )}
        <button
          className="icon"
          aria-label="Next page"
          disabled={!pages.hasNext}
          onClick={() => turn(1)}
        >
          <ChevronRight size={15} />
        </button>
      </nav>
      <span className="muted">
        {!from
          ? "Count to number these pages"
          : rows.end > rows.start &&
            `rows ${formatNumber(from)}-${formatNumber(from + rows.end - rows.start - 1)}`}
      </span>
      <select
        ref={select}
        aria-label="Rows a page"
        autoComplete="off"
        value={size}
        onChange={(event) => onSize(Number(event.target.value))}
      >
        {[...new Set([...SIZES, size])]
          .sort((a, b) => a - b)
          .map((choice) => (
            <option key={choice} value={choice}>
              {choice} a page
            </option>
          ))}
      </select>
    </>
  );
}
