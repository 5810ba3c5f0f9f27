import { cellOf, plainText } from "@/lib/client/cells";
import type { Column } from "@/lib/client/columns";
import type { Filter } from "@/lib/client/filters";
import { useCommonValues } from "@/lib/client/use-summaries";
import { ChartBarDecreasing, ChevronDown, EyeOff } from "lucide-react";
import { useState, type ReactNode } from "react";
import { BarList } from "../ui/bar-list";
import { Popover, Section } from "../ui/popover";
import { FilterForm } from "./filter-form";
import styles from "./filters.module.css";

interface Props {
  table: string;
  search: string;
  column: Column;
  onAdd(filter: Filter): void;
  /** Missing for the only column left. */
  onHide: (() => void) | undefined;
}

export function ColumnMenu({ column, onHide, ...rest }: Props): ReactNode {
  const trigger = (
    <button aria-label={`Options for ${column.name}`} tabIndex={-1} className={styles.trigger}>
      <ChevronDown size={14} />
    </button>
  );
  return (
    <Popover label={`Options for ${column.name}`} trigger={trigger}>
      {(close) => {
        const onAdd = (filter: Filter): void => {
          close();
          rest.onAdd(filter);
        };
        return (
          <>
            <Section title={`${column.name} · ${column.type.toLowerCase() || "no type"}`}>
              <FilterForm column={column} onAdd={onAdd} />
            </Section>
            {column.sortable && <CommonValues {...rest} column={column} onAdd={onAdd} />}
            <Section>
              <button disabled={!onHide} onClick={onHide}>
                <EyeOff size={14} /> Hide column
              </button>
            </Section>
          </>
        );
      }}
    </Popover>
  );
}

function CommonValues({ table, search, column, onAdd }: Omit<Props, "onHide">): ReactNode {
  const [asked, setAsked] = useState(false);
  const { data, error, isFetching, refetch } = useCommonValues(table, search, column.name, asked);
  if (!data) {
    return (
      <Section>
        <button
          aria-disabled={isFetching}
          title="Counts every matching row"
          onClick={() => (asked ? void refetch({ cancelRefetch: false }) : setAsked(true))}
        >
          <ChartBarDecreasing size={14} /> {isFetching ? "Counting…" : "Most common values"}
        </button>
        {error && !isFetching && <p role="alert">{error.message}</p>}
      </Section>
    );
  }
  const bars = data.map(({ value, count }) => ({
    label: cellOf(value, column).text.slice(0, 100),
    count,
    choose: () =>
      onAdd({
        column: column.name,
        ...(value === null
          ? { op: "is_null", values: ["true"] }
          : { op: "eq", values: [plainText(value)] }),
      }),
  }));
  return (
    <Section title="Most common values">
      {bars.length > 0 ? <BarList bars={bars} /> : <p className="muted">No rows.</p>}
    </Section>
  );
}
