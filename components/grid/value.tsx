import { cellOf } from "@/lib/client/cells";
import type { Column } from "@/lib/client/columns";
import { joinedPath } from "@/lib/client/foreign-keys";
import { splitAtMarks, type Marks } from "@/lib/client/marks";
import type { Row } from "@/lib/client/shapes";
import { createContext, use, type ReactNode } from "react";
import styles from "./value.module.css";

interface Props {
  row: Row;
  column: Column;
  /** Replaces the one-line text. */
  text?: string;
  tabIndex?: number;
}

/** What the search in force is looking for. */
export const MarksContext = createContext<Marks | null>(null);

/** One value, looking like what it is. Its text is only ever a text node. */
export function Value({ row, column, text: whole, tabIndex }: Props): ReactNode {
  const { look, text } = cellOf(row.values[column.name], column, row.cut.includes(column.name));
  const joined = column.foreignKey && joinedPath(row, column.foreignKey, "out");
  const marks = use(MarksContext);
  const pieces = splitAtMarks(
    whole ?? text,
    column.name,
    /^(null|empty|bytes)$/.test(look) ? null : marks,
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
  return (
    <span className={styles.value} data-look={look} data-kind={column.kind}>
      {content}
    </span>
  );
}
