import type { TableInfo } from "@/lib/client/shapes";
import { useExport } from "@/lib/client/use-export";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Popover, Section } from "../ui/popover";
import styles from "./browser.module.css";

const FORMATS = [
  ["csv", "CSV", "For Excel and other spreadsheets"],
  ["ndjson", "NDJSON", "One JSON object a line, with exact types"],
] as const;

/** Plain links, so that the browser streams the file to disk and shows its progress or its failure. */
export function ExportMenu({ table, search }: { table: TableInfo; search: string }): ReactNode {
  const trigger = (
    <button>
      <Download size={14} />
      <span className="wide">Export</span>
    </button>
  );
  return (
    <Popover label="Export" trigger={trigger}>
      {(close) => <Formats table={table} search={search} onChosen={close} />}
    </Popover>
  );
}

function Formats({
  table,
  search,
  onChosen,
}: {
  table: TableInfo;
  search: string;
  onChosen(): void;
}): ReactNode {
  const { pathOf, error } = useExport(table, search);
  if (error)
    return (
      <Section title="These rows cannot be exported">
        <p role="alert">{error.message}</p>
      </Section>
    );
  return (
    <Section title="Every matching row, in this order, with these columns">
      {FORMATS.map(([format, name, use]) => (
        <a key={format} download href={pathOf(format)} className={styles.format} onClick={onChosen}>
          <b>{name}</b> <span className="muted">{use}</span>
        </a>
      ))}
    </Section>
  );
}
