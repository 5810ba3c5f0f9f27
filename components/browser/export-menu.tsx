import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import { useExport } from "@/lib/client/hooks/use-export";
import { hasTooManyFields } from "@/lib/client/url-state/query-string";
import { Popover, Section } from "../ui/popover";
import styles from "./browser.module.css";

const FORMATS = [
  ["csv", "CSV", "For Excel and other spreadsheets"],
  ["ndjson", "NDJSON", "One JSON object a line, with exact types"],
] as const;

/**
 * The Export menu. It has plain links, so that the browser streams the file to disk and shows its progress or its
 * failure.
 */
export function ExportMenu({
  table,
  queryString,
}: {
  table: TableInfo;
  queryString: string;
}): ReactNode {
  const trigger = (
    <button data-action="Export" title="Export">
      <Download size={14} />
      <span className="wide">Export</span>
    </button>
  );
  return (
    <Popover label="Export" trigger={trigger}>
      {(close) => <Formats table={table} queryString={queryString} onChosen={close} />}
    </Popover>
  );
}

function Formats({
  table,
  queryString,
  onChosen,
}: {
  table: TableInfo;
  queryString: string;
  onChosen(): void;
}): ReactNode {
  const { pathOf, error } = useExport(table, queryString);
  if (error)
    return (
      <Section title="These rows cannot be exported">
        <p role="alert">{error.message}</p>
      </Section>
    );
  const columns = hasTooManyFields(queryString)
    ? "all its columns: those shown are too many to name"
    : "these columns";
  return (
    <Section title={`Every matching row, in this order, with ${columns}`}>
      {FORMATS.map(([format, name, use]) => (
        <a key={format} download href={pathOf(format)} className={styles.format} onClick={onChosen}>
          <b>{name}</b> <span className="muted">{use}</span>
        </a>
      ))}
    </Section>
  );
}
