import { Info } from "lucide-react";
import type { ReactNode } from "react";
import type { ColumnInfo } from "@/lib/client/api/types";
import styles from "./browser.module.css";

/** Says where columns are not sorted, compared or indexed as their definitions suggest. Those with one note share a line. */
export function ColumnNotes({ columns }: { columns: ColumnInfo[] }): ReactNode {
  const notes = [...new Set(columns.flatMap(({ note }) => note ?? []))];
  return notes.map((note) => (
    <p key={note} role="note" className={styles.columnNote}>
      <Info size={14} />
      <span>
        <b>{columns.flatMap((column) => (column.note === note ? column.name : [])).join(", ")}</b>:{" "}
        {note}
      </span>
    </p>
  ));
}
