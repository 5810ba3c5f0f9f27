import { ChartColumn } from "lucide-react";
import { useEffect, useRef, useState, type CSSProperties, type ReactNode } from "react";
import { cellOf, plainText } from "@/lib/client/cells/cells";
import { useSummary, type Bin, type Summary } from "@/lib/client/hooks/use-summaries";
import { amount, formatNumber } from "@/lib/shared/amounts";
import { Section } from "../ui/popover";
import styles from "./summary.module.css";
import { TallyButton, type TallyProps } from "./tally-button";

export function ColumnSummary({ table, queryString, column, onAdd }: TallyProps): ReactNode {
  const tally = useSummary(table, queryString, column);
  if (tally.data) return <Figures summary={tally.data} column={column} onAdd={onAdd} />;
  return (
    <TallyButton tally={tally}>
      <ChartColumn size={14} /> Summary
    </TallyButton>
  );
}

function Figures({
  summary,
  column,
  onAdd,
}: Pick<TallyProps, "column" | "onAdd"> & { summary: Summary }): ReactNode {
  // It replaces the button that asked for it, and takes over that button's focus.
  const list = useRef<HTMLDListElement>(null);
  useEffect(() => list.current!.focus(), []);
  const bins = summary.histogram.filter(({ from }) => from !== null);
  const others = summary.histogram.find(({ from }) => from === null);
  const shown = (value: unknown): string | null =>
    value === null ? null : cellOf(value, column).text.slice(0, 100);
  const figures = {
    Values: formatNumber(summary.count),
    NULLs: formatNumber(summary.nulls),
    Least: shown(summary.min),
    Greatest: shown(summary.max),
    Sum: rounded(summary.sum, 15),
    Mean: rounded(summary.mean, 8),
    "Not in the chart": others && formatNumber(others.count),
  };
  const choose = ({ from, to }: Bin): void =>
    onAdd([
      { column, op: "gte", values: [plainText(from)] },
      { column, op: "lt", values: [plainText(to)] },
    ]);
  return (
    <Section title="Summary">
      <dl ref={list} tabIndex={-1} className={styles.figures}>
        {Object.entries(figures).map(
          ([name, text]) =>
            text && (
              <div key={name}>
                <dt>{name}</dt>
                <dd title={text}>{text}</dd>
              </div>
            ),
        )}
      </dl>
      {bins.length > 0 && <Histogram bins={bins} onChoose={choose} />}
    </Section>
  );
}

/** Drops the digits that only come from dividing, or from adding floats. A whole number keeps all of its own. */
function rounded(figure: unknown, digits: number): string | null {
  if (figure === null) return null;
  const text = plainText(figure);
  const isLong =
    text.includes(".") && text.length > digits + 2 && Math.abs(Number(text)) < 10 ** digits;
  return isLong ? String(Number(Number(text).toPrecision(digits))) : text;
}

function Histogram({ bins, onChoose }: { bins: Bin[]; onChoose(bin: Bin): void }): ReactNode {
  const [pointed, setPointed] = useState<Bin>();
  const tallest = Math.max(1, ...bins.map(({ count }) => count));
  const edge = (value: Bin["from"]): string => plainText(value).replace(/T00:00:00Z$/, "");
  const describe = ({ from, to, count }: Bin): string =>
    `${edge(from)} to under ${edge(to)}: ${amount(count, "row")}`;
  return (
    <>
      <div
        role="group"
        aria-label="Histogram"
        className={styles.histogram}
        onPointerLeave={() => setPointed(undefined)}
      >
        {bins.map((bin, i) => (
          <button
            key={i}
            aria-label={describe(bin)}
            disabled={bin.count === 0}
            style={{ "--share": `${(100 * bin.count) / tallest}%` } as CSSProperties}
            onPointerEnter={() => setPointed(bin)}
            onFocus={() => setPointed(bin)}
            onClick={() => onChoose(bin)}
          />
        ))}
      </div>
      <p aria-hidden className={styles.axis}>
        {pointed ? (
          describe(pointed)
        ) : (
          <>
            <span>{edge(bins[0]!.from)}</span>
            <span>{edge(bins.at(-1)!.to)}</span>
          </>
        )}
      </p>
    </>
  );
}
