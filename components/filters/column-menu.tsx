import { ChevronDown, EyeOff, MoveHorizontal, Pin, SquareDashed } from "lucide-react";
import type { ReactNode } from "react";
import type { Filter } from "@/lib/client/url-state/filters";
import { ColumnSummary } from "../summary/column-summary";
import { CommonValues } from "../summary/common-values";
import type { TallyProps } from "../summary/tally-button";
import { Popover, Section } from "../ui/popover";
import { FilterForm } from "./filter-form";
import styles from "./filters.module.css";

interface Props extends TallyProps {
  isPinned: boolean;
  onPin(): void;
  onFit(): void;
  onSelect(): void;
  /** Missing for the only column left. */
  onHide: (() => void) | undefined;
}

export function ColumnMenu({
  column,
  isPinned,
  onPin,
  onFit,
  onSelect,
  onHide,
  ...rest
}: Props): ReactNode {
  const trigger = (
    <button aria-label={`Options for ${column.name}`} tabIndex={-1} className={styles.trigger}>
      <ChevronDown size={14} />
    </button>
  );
  return (
    <Popover label={`Options for ${column.name}`} trigger={trigger}>
      {(close) => {
        const onAdd = (filters: Filter[]): void => {
          close();
          rest.onAdd(filters);
        };
        return (
          <>
            <Section
              title={`${column.name} · ${column.type.toLowerCase() || (column.dotted ? "JSON" : "no type")}`}
            >
              <FilterForm column={column} onAdd={(filter) => onAdd([filter])} />
            </Section>
            <ColumnSummary {...rest} column={column} onAdd={onAdd} />
            {column.sortable && <CommonValues {...rest} column={column} onAdd={onAdd} />}
            <Section>
              <div className={styles.arrange}>
                <button onClick={() => (close(), onPin())}>
                  <Pin size={14} /> {isPinned ? "Unpin" : "Pin"}
                </button>
                <button onClick={() => (close(), onFit())}>
                  <MoveHorizontal size={14} /> Fit to content
                </button>
                <button onClick={() => (close(), onSelect())}>
                  <SquareDashed size={14} /> Select its cells
                </button>
                <button disabled={!onHide} onClick={onHide}>
                  <EyeOff size={14} /> Hide column
                </button>
              </div>
            </Section>
          </>
        );
      }}
    </Popover>
  );
}
