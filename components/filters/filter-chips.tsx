import { X } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import { measureColumn, type Column } from "@/lib/client/cells/columns";
import { useNamedValues } from "@/lib/client/hooks/use-names";
import { usePathColumns } from "@/lib/client/hooks/use-paths";
import { describe, readFilters, withFilters, type Filter } from "@/lib/client/url-state/filters";
import { groupFilters } from "@/lib/schema/names";
import { Popover, Section } from "../ui/popover";
import { FilterForm } from "./filter-form";
import styles from "./filters.module.css";

interface Props {
  table: TableInfo;
  columns: Column[];
  queryString: string;
  /** Why the server refused a filter, if it did. */
  reasonFor(filter: Filter): string | undefined;
  onChange(queryString: string): void;
}

export function FilterChips({
  table,
  columns,
  queryString,
  reasonFor,
  onChange,
}: Props): ReactNode {
  const filters = readFilters(queryString);
  if (filters.length === 0) return null;
  const change = (changed: Filter[]): void => onChange(withFilters(queryString, changed));
  return (
    <ul aria-label="Filters" className={styles.chips}>
      {groupFilters(filters).map((tests, i) => {
        const words = tests.map((test) => `${test.column.name} ${describe(test)}`).join(" or ");
        const reason = tests.map(reasonFor).find(Boolean);
        const trigger = (
          <button className={styles.words} aria-label={`Change the filter ${words}`}>
            {tests.map((test, n) => (
              <Fragment key={n}>
                {n > 0 && <i> or </i>}
                <FilterText table={table} filter={test} />
              </Fragment>
            ))}
          </button>
        );
        return (
          <li
            key={i}
            data-group={tests.length > 1 || undefined}
            data-refused={!!reason || undefined}
            title={words}
          >
            <Popover label="Change the filter" trigger={trigger}>
              {(close) =>
                tests.map((test, n) => (
                  <FilterEditor
                    key={n}
                    table={table}
                    columns={columns}
                    filter={test}
                    onChange={(edited) => {
                      close();
                      change(
                        filters.map((other) =>
                          other === test ? { ...edited, group: test.group } : other,
                        ),
                      );
                    }}
                  />
                ))
              }
            </Popover>
            {reason && <span role="alert">Not applied: {reason}</span>}
            <button
              className="icon"
              aria-label={`Remove the filter ${words}`}
              onClick={() => change(filters.filter((filter) => !tests.includes(filter)))}
            >
              <X size={13} />
            </button>
          </li>
        );
      })}
    </ul>
  );
}

function FilterEditor({
  table,
  columns,
  filter,
  onChange,
}: Pick<Props, "table" | "columns"> & {
  filter: Filter;
  onChange(filter: Filter): void;
}): ReactNode {
  const { name } = filter.column;
  const known = columns.find((column) => column.name === name);
  const [path] = usePathColumns(table, known ? [] : [name]);
  return (
    <Section title={name}>
      <FilterForm
        column={known ?? measureColumn({ ...path!, ...filter.column }, [])}
        initial={filter}
        onAdd={onChange}
      />
    </Section>
  );
}

/** One test in words. A foreign key's values come with the names of their rows. */
export function FilterText({ table, filter }: { table: TableInfo; filter: Filter }): ReactNode {
  const values = useNamedValues(table, filter);
  return (
    <>
      <b dir="auto">{filter.column.name}</b> {describe({ ...filter, values })}
    </>
  );
}
