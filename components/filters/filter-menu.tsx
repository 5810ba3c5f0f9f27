import { ListFilter, X } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import type { Column } from "@/lib/client/cells/columns";
import { describe, type Filter } from "@/lib/client/url-state/filters";
import { Popover, Section } from "../ui/popover";
import { FilterText } from "./filter-chips";
import { FilterForm } from "./filter-form";
import styles from "./filters.module.css";
import { PathPicker } from "./path-picker";

interface Props {
  table: TableInfo;
  columns: Column[];
  /** Adds the filter that at least one of these tests holds. */
  onAdd(tests: Filter[]): void;
}

export function FilterMenu({ table, columns, onAdd }: Props): ReactNode {
  // The last choice is offered again, since one column often gets several filters.
  const [chosen, setChosen] = useState<Column[]>([]);
  const first = columns.find(({ name }) => name === chosen[0]?.name);
  const path = first ? [first, ...chosen.slice(1)] : columns.slice(0, 1);
  const trigger = (
    <button data-action="Filter" disabled={columns.length === 0}>
      <ListFilter size={14} />
      Filter
    </button>
  );
  return (
    <Popover label="Add a filter" trigger={trigger}>
      {(close) => (
        <FilterEditor
          table={table}
          column={path.at(-1)!}
          onAdd={(tests) => {
            close();
            onAdd(tests);
          }}
        >
          <PathPicker
            table={table.name}
            label="Column"
            columns={columns}
            path={path}
            onChange={setChosen}
          />
        </FilterEditor>
      )}
    </Popover>
  );
}

/** Collects one test, or several joined by "or". Its children pick the next test's column. */
function FilterEditor({
  table,
  column,
  onAdd,
  children,
}: Omit<Props, "columns"> & { column: Column; children: ReactNode }): ReactNode {
  const [earlier, setEarlier] = useState<Filter[]>([]);
  const picker = useRef<HTMLDivElement>(null);
  // The button that was pressed has gone, so the focus goes to where the next test begins.
  useEffect(() => picker.current!.querySelector("select")!.focus(), [earlier]);
  return (
    <Section title="Show only rows where">
      {earlier.length > 0 && (
        <ul aria-label="Tests so far" className={styles.earlier}>
          {earlier.map((test, i) => (
            <li key={i}>
              <span>
                <FilterText table={table} filter={test} />, or
              </span>
              <button
                className="icon"
                aria-label={`Remove the test ${test.column.name} ${describe(test)}`}
                onClick={() => setEarlier(earlier.toSpliced(i, 1))}
              >
                <X size={13} />
              </button>
            </li>
          ))}
        </ul>
      )}
      <div ref={picker} className="stack">
        {children}
      </div>
      <FilterForm
        key={`${column.name} ${earlier.length}`}
        column={column}
        onAdd={(test) => onAdd([...earlier, test])}
        onOr={(test) => setEarlier([...earlier, test])}
      />
      {earlier.length > 0 && (
        <button onClick={() => onAdd(earlier)}>Add just the tests so far</button>
      )}
    </Section>
  );
}
