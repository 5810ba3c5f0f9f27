import type { ReactNode } from "react";
import type { Row } from "@/lib/client/api";
import { cellOf, joinedPath } from "@/lib/client/cells";
import type { Column } from "@/lib/client/columns";
import styles from "./value.module.css";

interface Props {
  row: Row;
  column: Column;
  /** Replaces the one-line text. */
  text?: string;
  tabIndex?: number;
}

/** One value, looking like what it is. Its text is only ever a text node. */
export function Value({ row, column, text: whole, tabIndex }: Props): ReactNode {
  const { look, text } = cellOf(row.values[column.name], column, row.cut.includes(column.name));
  const joined = column.foreignKey && joinedPath(row, column.foreignKey, "out");
  let content: ReactNode = whole ?? text;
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
  } else if (look === "time") {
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
