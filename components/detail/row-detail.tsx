import { ChevronDown, ChevronUp, X } from "lucide-react";
import { useEffect, useEffectEvent, useRef, type KeyboardEvent, type ReactNode } from "react";
import type { Row, TableInfo } from "@/lib/client/api/types";
import { isBytes, plainText } from "@/lib/client/cells/cells";
import type { Column } from "@/lib/client/cells/columns";
import { pictureType } from "@/lib/client/cells/pictures";
import { useWholeRow } from "@/lib/client/hooks/use-row";
import { formatNumber } from "@/lib/shared/amounts";
import { parseExact, stringifyExact } from "@/lib/shared/json";
import { LocalTimesContext, Value } from "../grid/value";
import { CopyButton } from "../ui/copy-button";
import { BlobValue } from "./blob-value";
import styles from "./detail.module.css";
import { JoinedRows } from "./joined-rows";
import { isBranch, JsonTree } from "./json-tree";

/** A value this long may scroll within its box, which then needs to be reachable by keyboard. */
const LONG = 200;

interface Props {
  table: TableInfo;
  columns: Column[];
  queryString: string;
  row: Row;
  number: number | undefined;
  /** Moves to the next row, or with -1 to the one before. */
  onStep(by: number): void;
  onClose(): void;
}

export function RowDetail({
  table,
  columns,
  queryString,
  row: shown,
  number,
  onStep,
  onClose,
}: Props): ReactNode {
  const { row, loading, error, complete } = useWholeRow(table, columns, queryString, shown);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current!.focus({ preventScroll: true }), []);
  // A picture can be shown only whole.
  const hasCutPicture =
    !loading &&
    !error &&
    row.truncated.some((name) => isBytes(row.values[name]) && pictureType(row.values[name].base64));
  const fetchAll = useEffectEvent(() => void complete().catch(() => {}));
  useEffect(() => void (hasCutPicture && fetchAll()), [hasCutPicture]);

  function onKeyDown(event: KeyboardEvent): void {
    // Inside a long value, the arrows scroll it.
    const steps: Record<string, number> = {
      j: 1,
      k: -1,
      ...(event.target === panel.current && { ArrowDown: 1, ArrowUp: -1 }),
    };
    if (!steps[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    panel.current!.focus({ preventScroll: true });
    onStep(steps[event.key]!);
  }

  return (
    <aside
      ref={panel}
      aria-label="Row details"
      aria-busy={loading}
      tabIndex={-1}
      className={styles.panel}
      onKeyDown={onKeyDown}
    >
      <header>
        <h2>{number ? `Row ${formatNumber(number)}` : "Row"}</h2>
        <CopyButton
          label="Copy the row as JSON"
          text={async () => stringifyExact((await complete()).values, "")}
        >
          JSON
        </CopyButton>
        <button
          className="icon"
          aria-label="Previous row"
          title="Previous row (K)"
          onClick={() => onStep(-1)}
        >
          <ChevronUp size={16} />
        </button>
        <button
          className="icon"
          aria-label="Next row"
          title="Next row (J)"
          onClick={() => onStep(1)}
        >
          <ChevronDown size={16} />
        </button>
        <button className="icon" aria-label="Close the details" onClick={onClose}>
          <X size={16} />
        </button>
      </header>
      <div className={styles.content}>
        {error && <p role="alert">{error.message}</p>}
        <dl>
          {columns.map((column) => {
            const { name } = column;
            const truncated = row.truncated.includes(name);
            const value = row.values[name];
            return (
              <div key={name}>
                <dt>
                  <b>{name}</b> <span>{column.type.toLowerCase()}</span>
                  <CopyButton
                    label={`Copy ${name}`}
                    text={async () =>
                      plainText((truncated || loading ? await complete() : row).values[name])
                    }
                  />
                </dt>
                <dd tabIndex={plainText(row.values[name] ?? null).length > LONG ? 0 : undefined}>
                  {Object.hasOwn(row.values, name) ? (
                    <StoredValue row={row} column={column} />
                  ) : (
                    "…"
                  )}
                </dd>
                {isBytes(value) && (
                  <BlobValue
                    name={name}
                    base64={value.base64}
                    isWhole={!truncated}
                    complete={async () => plainText((await complete()).values[name])}
                  />
                )}
                {truncated && !loading && (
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
        <JoinedRows row={row} keys={table.foreign_keys} direction="out" />
        <JoinedRows row={row} keys={table.referenced_by} direction="in" />
      </div>
    </aside>
  );
}

/** A value exactly as it is stored, in a fuller form than a cell's. */
function StoredValue({ row, column }: { row: Row; column: Column }): ReactNode {
  const value = row.values[column.name];
  const tree = isBytes(value)
    ? undefined
    : typeof value === "string" && column.isNested
      ? parseIfJson(value)
      : value;
  if (isBranch(tree)) return <JsonTree value={tree} />;
  const text =
    isBytes(value) && value.base64 && !pictureType(value.base64)
      ? `base64: ${value.base64}`
      : undefined;
  return (
    <LocalTimesContext value={false}>
      <Value row={row} column={column} text={text} />
    </LocalTimesContext>
  );
}

function parseIfJson(text: string): unknown {
  try {
    return parseExact(text);
  } catch {
    return text;
  }
}
