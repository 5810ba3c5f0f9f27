import { Columns3 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { bestMatches } from "@/lib/client/cells/best-matches";
import type { Column } from "@/lib/client/cells/columns";
import { leadsOn } from "@/lib/client/hooks/use-paths";
import { PathPicker } from "../filters/path-picker";
import { Popover, Section } from "../ui/popover";
import styles from "./browser.module.css";

interface Props {
  table: string;
  columns: Column[];
  shown: string[];
  onChange(shown: string[]): void;
  onAdd(column: Column): void;
  /** Scrolls to a column that is shown. */
  onGoTo(name: string): void;
  /** Further sections. */
  children: ReactNode;
}

const SEARCHABLE_FROM = 12;

export function ColumnsMenu({
  table,
  columns,
  shown,
  onChange,
  onAdd,
  onGoTo,
  children,
}: Props): ReactNode {
  const [typed, setTyped] = useState("");
  const hidden = columns.length - shown.length;
  const found = bestMatches(columns, typed);
  const starts = columns.filter((column) => !column.dotted && leadsOn(column));
  const trigger = (
    <button data-action="Columns: show, hide or add">
      <Columns3 size={14} />
      Columns
      {hidden > 0 && (
        <span className="muted">
          {shown.length}/{columns.length}
        </span>
      )}
    </button>
  );
  return (
    <Popover label="Columns" trigger={trigger}>
      {(close) => (
        <>
          <Section>
            {columns.length >= SEARCHABLE_FROM && (
              <input
                type="search"
                aria-label="Find a column"
                placeholder="Find a column; Enter goes to it"
                onKeyDown={(event) => {
                  const best = found.find(({ name }) => shown.includes(name));
                  if (event.key !== "Enter" || !best) return;
                  event.preventDefault();
                  close();
                  onGoTo(best.name);
                }}
                value={typed}
                onChange={(event) => setTyped(event.target.value)}
              />
            )}
            <div className={styles.choices}>
              {found.map(({ name, type }) => (
                <label key={name}>
                  <input
                    type="checkbox"
                    aria-label={name}
                    checked={shown.includes(name)}
                    disabled={shown.length === 1 && shown[0] === name}
                    onChange={({ target }) =>
                      onChange(
                        target.checked ? [...shown, name] : shown.filter((other) => other !== name),
                      )
                    }
                  />
                  <span dir="auto">{name}</span>
                  <small className="muted">{type.toLowerCase()}</small>
                </label>
              ))}
            </div>
            <div className="line">
              <button
                disabled={hidden === 0}
                onClick={() => onChange(columns.map(({ name }) => name))}
              >
                Show all
              </button>
              <button
                disabled={found.length === 0}
                onClick={() =>
                  onChange((typed ? found : found.slice(0, 1)).map(({ name }) => name))
                }
              >
                {typed ? "Show only these" : "Show only the first"}
              </button>
            </div>
          </Section>
          {starts.length > 0 && (
            <AddPath table={table} starts={starts} shown={shown} onAdd={onAdd} />
          )}
          {children}
        </>
      )}
    </Popover>
  );
}

/** `starts` are the foreign keys and the JSON columns. */
function AddPath({
  table,
  starts,
  shown,
  onAdd,
}: Pick<Props, "table" | "shown" | "onAdd"> & { starts: Column[] }): ReactNode {
  const [path, setPath] = useState(starts.slice(0, 1));
  const column = path.at(-1)!;
  const isReady = path.length > 1 && !shown.includes(column.name);
  return (
    <Section title="Add a related column, or a member of JSON">
      <PathPicker
        table={table}
        label="Start from"
        columns={starts}
        path={path}
        onChange={setPath}
      />
      {/* A disabled button would lose the focus once it has added its column. */}
      <button aria-disabled={!isReady} onClick={() => isReady && onAdd(column)}>
        Add column
      </button>
    </Section>
  );
}
