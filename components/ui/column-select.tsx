import type { ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";

interface Props {
  label: string;
  columns: Column[];
  chosen: Column;
  onChoose(column: Column): void;
}

export function ColumnSelect({ label, columns, chosen, onChoose }: Props): ReactNode {
  return (
    <select
      aria-label={label}
      value={chosen.name}
      onChange={(event) => onChoose(columns[event.target.selectedIndex]!)}
    >
      {columns.map(({ name }) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}
