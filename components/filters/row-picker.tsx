import { useRef, useState, type KeyboardEvent, type ReactNode } from "react";
import type { KeyInfo } from "@/lib/client/api/types";
import { useNamedRows } from "@/lib/client/hooks/use-names";

interface Props {
  foreignKey: KeyInfo;
  /** A row is marked, by a click or an arrow key. */
  onMark(value: string): void;
  /** A row is chosen for good, by Enter or a double click. */
  onChoose(value: string): void;
}

/** Lists the rows that a foreign key can point at, by name. It shows nothing if they have no names. */
export function RowPicker({ foreignKey, onMark, onChoose }: Props): ReactNode {
  const [text, setText] = useState("");
  const { data, error, isPlaceholderData } = useNamedRows(foreignKey, text);
  const list = useRef<HTMLSelectElement>(null);
  if (data === null) return null;

  function onKeyDown(event: KeyboardEvent): void {
    const inList = event.target === list.current;
    const value = (inList && list.current!.value) || data?.rows[0]?.value;
    if (event.key === "ArrowDown" && !inList) list.current!.focus();
    else if (event.key !== "Enter") return;
    // The names on screen may still be those for the text before.
    else if (value !== undefined && !isPlaceholderData) onChoose(value);
    event.preventDefault();
  }

  return (
    <div className="stack" onKeyDown={onKeyDown}>
      <input
        type="search"
        aria-label={`Find in ${foreignKey.table} by name`}
        placeholder={`Find in ${foreignKey.table} by name`}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <select
        ref={list}
        size={6}
        aria-label={`Rows of ${foreignKey.table}`}
        aria-busy={!data || isPlaceholderData}
        onChange={(event) => onMark(event.target.value)}
        onDoubleClick={({ currentTarget: { value } }) => value && onChoose(value)}
      >
        {data?.rows.map(({ value, name }, i) => (
          <option key={`${value} ${i}`} value={value}>
            {name} ({value})
          </option>
        ))}
        {data?.rows.length === 0 && <option disabled>No name has that in it.</option>}
        {data?.more && <option disabled>There are more. Type to narrow them.</option>}
      </select>
      {error && <p role="alert">{error.message}</p>}
    </div>
  );
}
