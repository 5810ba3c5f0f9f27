import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import { amount } from "@/lib/shared/amounts";
import { Popover, Section } from "../ui/popover";
import styles from "./browser.module.css";

/** Shows what the command printed when it imported the table's file. */
export function ImportReport({ report }: { report: NonNullable<TableInfo["import"]> }): ReactNode {
  const { file, rows, format, columns, notes } = report;
  const count = notes.length + columns.filter(({ note }) => note).length;
  const trigger = (
    <button className={styles.importReport}>
      <FileText size={14} /> Import report{count > 0 && `: ${amount(count, "note")}`}
    </button>
  );
  return (
    <Popover label="Import report" trigger={trigger}>
      {() => (
        <div className={styles.importDetails} tabIndex={0}>
          <Section title={file}>
            <p>
              {amount(rows, "row")}, {format}.
            </p>
            {notes.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </Section>
          <Section title="Columns">
            <dl>
              {columns.map(({ name, type, note }) => (
                <div key={name}>
                  <dt>{name}</dt>
                  <dd>{note ? `${type}: ${note}` : type}</dd>
                </div>
              ))}
            </dl>
          </Section>
        </div>
      )}
    </Popover>
  );
}
