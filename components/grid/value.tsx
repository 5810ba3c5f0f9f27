import { createContext, use, type ReactNode } from "react";
import type { Row } from "@/lib/client/api/types";
import { cellOf, inLocalZone } from "@/lib/client/cells/cells";
import { fractionDigits, type Column } from "@/lib/client/cells/columns";
import { splitAtHighlights, type Highlights } from "@/lib/client/cells/highlights";
import { joinedPath } from "@/lib/client/url-state/foreign-keys";
import styles from "./value.module.css";

interface Props {
  row: Row;
  column: Column;
  /** Replaces the one-line text. */
  text?: string;
  tabIndex?: number;
}

/** What the search in force is looking for. */
export const HighlightsContext = createContext<Highlights | null>(null);

/** Whether times are shown in this browser's zone. */
export const LocalTimesContext = createContext(false);

/** Shows one value, styled by its kind. Its text is only ever a text node, never markup. */
export function Value({ row, column, text: whole, tabIndex }: Props): ReactNode {
  const { look, text: stored } = cellOf(
    row.values[column.name],
    column,
    row.truncated.includes(column.name),
  );
  const text = use(LocalTimesContext) && look === "time" ? inLocalZone(stored) : stored;
  const missingDigits =
    look === "number" && column.scale
      ? column.scale - fractionDigits(text) + Number(!text.includes("."))
      : 0;
  const joined = column.foreignKey && joinedPath(row, column.foreignKey, "out");
  const highlights = use(HighlightsContext);
  const pieces = splitAtHighlights(
    whole ?? text,
    column.name,
    /^(null|empty|bytes)$/.test(look) ? null : highlights,
  );
  let content: ReactNode =
    pieces.length === 1
      ? pieces[0]
      : pieces.map((piece, i) => (i % 2 ? <mark key={i}>{piece}</mark> : piece));
  if (joined) {
    content = (
      <a href={joined} tabIndex={tabIndex} title={`Open this row in ${column.foreignKey!.table}`}>
        {content}
      </a>
    );
  } else if (look === "url") {
    content = (
      <a href={text} tabIndex={tabIndex} target="_blank" rel="noopener noreferrer">
        {content}
      </a>
    );
  } else if (look === "time" && pieces.length === 1) {
    const [, day, time, rest] =
      /^(\d{4}-\d\d-\d\d)([T ]\d\d:\d\d(?::\d\d)?)?(.*)$/s.exec(text) ?? [];
    if (day) {
      content = (
        <>
          {day}
          <i>{time?.[0]}</i>
          {time?.slice(1)}
          <i>{rest}</i>
        </>
      );
    }
  }
  const label =
    row.labels && Object.hasOwn(row.labels, column.name) ? row.labels[column.name] : undefined;
  return (
    <span
      className={styles.value}
      // A long value is then cut at its end, whichever way it is written.
      dir={look === "text" && label === undefined ? "auto" : undefined}
      title={text === stored ? undefined : `Stored as ${stored}`}
      style={missingDigits > 0 ? { paddingRight: `${missingDigits}ch` } : undefined}
      data-look={look}
      data-kind={column.kind}
      data-labelled={label !== undefined || undefined}
    >
      {content}
      {label !== undefined && <bdi className={styles.label}> {label}</bdi>}
    </span>
  );
}
