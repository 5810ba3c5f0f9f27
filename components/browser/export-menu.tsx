import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { apiPath } from "@/lib/client/api";
import { change, exportSearch } from "@/lib/client/view";
import { Popover, Section } from "../ui/popover";
import styles from "./browser.module.css";

const FORMATS = [
  ["csv", "CSV", "For Excel and other spreadsheets"],
  ["ndjson", "NDJSON", "One JSON object a line, with exact types"],
] as const;

/** Plain links, so that the browser streams the file to disk and shows its progress or its failure. */
export function ExportMenu({ table, search }: { table: string; search: string }): ReactNode {
  const trigger = (
    <button>
      <Download size={14} />
      <span className="wide">Export</span>
    </button>
  );
  return (
    <Popover label="Export" trigger={trigger}>
      {(close) => (
        <Section title="Every matching row, in this order, with these columns">
          {FORMATS.map(([format, name, use]) => (
            <a
              key={format}
              download
              href={apiPath(table, "export", change(exportSearch(search), { format }))}
              className={styles.format}
              onClick={close}
            >
              <b>{name}</b> <span className="muted">{use}</span>
            </a>
          ))}
        </Section>
      )}
    </Popover>
  );
}
