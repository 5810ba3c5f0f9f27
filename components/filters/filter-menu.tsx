import type { Column } from "@/lib/client/columns";
import type { Filter } from "@/lib/client/filters";
import { ListFilter } from "lucide-react";
import { useState, type ReactNode } from "react";
import { ColumnSelect } from "../ui/column-select";
import { Popover, Section } from "../ui/popover";
import { FilterForm } from "./filter-form";

export function FilterMenu({
  columns,
  onAdd,
}: {
  columns: Column[];
  onAdd(filter: Filter): void;
}): ReactNode {
  const [column, setColumn] = useState(columns[0]);
  const trigger = (
    <button disabled={!column}>
      <ListFilter size={14} />
      Filter
    </button>
  );
  return (
    <Popover label="Add a filter" trigger={trigger}>
      {(close) => (
        <Section title="Show only rows where">
          <ColumnSelect label="Column" columns={columns} chosen={column!} onChoose={setColumn} />
          <FilterForm
            key={column!.name}
            column={column!}
            onAdd={(filter) => {
              close();
              onAdd(filter);
            }}
          />
        </Section>
      )}
    </Popover>
  );
}
