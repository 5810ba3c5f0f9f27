import { formatNumber } from "@/lib/amounts";
import { isBytes, plainText } from "@/lib/client/cells";
import type { Column } from "@/lib/client/columns";
import { joinedPath } from "@/lib/client/foreign-keys";
import type { Row, TableInfo } from "@/lib/client/shapes";
import { useWholeRow } from "@/lib/client/use-row";
import { LongNumber, stringifyExact } from "@/lib/json";
import { ArrowUpRight, X } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { Value } from "../grid/value";
import { CopyButton } from "../ui/copy-button";
import styles from "./detail.module.css";

/** A value this long may scroll within its box, which then needs to be reachable by keyboard. */
const LONG = 200;

interface Props {
  table: TableInfo;
  columns: Column[];
  search: string;
  row: Row;
  number: number | undefined;
  onClose(): void;
}

export function RowDetail({
  table,
  columns,
  search,
  row: shown,
  number,
  onClose,
}: Props): ReactNode {
  const { row, loading, error, complete } = useWholeRow(table, search, shown);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current!.focus({ preventScroll: true }), []);
  const references = table.referenced_by.map((key) => ({ key, path: joinedPath(row, key, "in") }));

  return (
    <aside
      ref={panel}
      aria-label="Row details"
      aria-busy={loading}
      tabIndex={-1}
      className={styles.panel}
    >
      <header>
        <h2>{number ? `Row ${formatNumber(number)}` : "Row"}</h2>
        <CopyButton
          label="Copy the row as JSON"
          text={async () => stringifyExact((await complete()).values, "")}
        >
          JSON
        </CopyButton>
        <button className="icon" aria-label="Close the details" onClick={onClose}>
          <X size={16} />
        </button>
      </header>
      <div className={styles.content}>
        {error && <p role="alert">{error.message}</p>}
        <dl>
          {columns.map((column) => {
            const { name } = column;
            const cut = row.cut.includes(name);
            return (
              <div key={name}>
                <dt>
                  <b>{name}</b> <span>{column.type.toLowerCase()}</span>
                  <CopyButton
                    label={`Copy ${name}`}
                    text={async () =>
                      plainText((cut || loading ? await complete() : row).values[name])
                    }
                  />
                </dt>
                <dd tabIndex={plainText(row.values[name] ?? null).length > LONG ? 0 : undefined}>
                  {Object.hasOwn(row.values, name) ? (
                    <Value row={row} column={column} text={longText(row.values[name])} />
                  ) : (
                    "…"
                  )}
                </dd>
                {cut && !loading && (
                  <dd>
                    <button onClick={() => void complete().catch(() => {})}>
                      Show the whole value
                    </button>
                  </dd>
                )}
              </div>
            );
          })}
        </dl>
        {references.length > 0 && (
          <section>
            <h3>Rows that point at this one</h3>
            <ul>
              {references.map(({ key, path }, i) => (
                <li key={i}>
                  <a href={path ?? undefined}>
                    {key.table} <span>by {key.columns.join(", ")}</span>{" "}
                    {path && <ArrowUpRight size={13} />}
                  </a>
                </li>
              ))}
            </ul>
          </section>
        )}
      </div>
    </aside>
  );
}

/** For the values that have a fuller form than a cell's. */
function longText(value: unknown): string | undefined {
  if (isBytes(value)) return value.base64 ? `base64: ${value.base64}` : undefined;
  return value !== null && typeof value === "object" && !(value instanceof LongNumber)
    ? stringifyExact(value, "")
    : undefined;
}
