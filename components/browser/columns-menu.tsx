import type { Column } from "@/lib/client/columns";
import { Columns3 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Popover, Section } from "../ui/popover";
import styles from "./browser.module.css";

interface Props {
  columns: Column[];
  shown: string[];
  onChange(shown: string[]): void;
}

const SEARCHABLE_FROM = 12;

export function ColumnsMenu({ columns, shown, onChange }: Props): ReactNode {
  const [typed, setTyped] = useState("");
  const hidden = columns.length - shown.length;
  const found = columns.filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()));
  const trigger = (
    <button>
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
      {() => (
        <Section>
          {columns.length >= SEARCHABLE_FROM && (
            <input
              type="search"
              aria-label="Find a column"
              placeholder="Find a column"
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
                <span>{name}</span>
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
              onClick={() => onChange((typed ? found : found.slice(0, 1)).map(({ name }) => name))}
            >
              {typed ? "Show only these" : "Show only the first"}
            </button>
          </div>
        </Section>
      )}
    </Popover>
  );
}
