import { describeColumns, type Column } from "@/lib/client/columns";
import { addFilter } from "@/lib/client/filters";
import type { RowsPage, TableInfo } from "@/lib/client/shapes";
import type { View } from "@/lib/client/use-view";
import { shownColumns, shownSort, toggleSort, withColumns } from "@/lib/client/view";
import { useMemo, useState } from "react";
import { ColumnMenu } from "../filters/column-menu";
import type { ColumnActions } from "../grid/grid-header";

const NARROWEST = 56;

export interface Columns {
  all: Column[];
  shown: Column[];
  actions: ColumnActions;
  /** Shows these, and keeps the place. */
  show(names: string[]): void;
}

/** A table's columns, and what their headers can do. `page` is any that is at hand. */
export function useColumns(
  table: TableInfo,
  { search, go, current }: View,
  page: RowsPage | undefined,
  placeIsSure: boolean,
): Columns {
  const { rows, ranked = false } = page ?? {};
  // A column is measured on the first rows that have it, and then holds still through scrolling and sorting.
  const [described, setDescribed] = useState(() => ({
    all: describeColumns(table, []),
    measured: new Set<string>(),
  }));
  const unmeasured = Object.keys(rows?.[0]?.values ?? {}).filter(
    (name) => !described.measured.has(name),
  );
  if (unmeasured.length > 0) {
    setDescribed({
      all: describeColumns(table, rows!).map((column, i) =>
        unmeasured.includes(column.name) ? column : described.all[i]!,
      ),
      measured: new Set([...described.measured, ...unmeasured]),
    });
  }
  const { all } = described;

  return useMemo(() => {
    const shown = shownColumns(search, all);
    const names = shown.map(({ name }) => name);
    const show = (wanted: string[]): void => go(withColumns(current(), wanted, all), placeIsSure);
    const actions: ColumnActions = {
      sorted: shownSort(search, table.sort, ranked),
      sort: ({ name }, add) => go(toggleSort(current(), name, add)),
      resize: ({ name }, width) =>
        setDescribed((last) => ({
          ...last,
          all: last.all.map((column) =>
            column.name === name ? { ...column, width: Math.max(width, NARROWEST) } : column,
          ),
        })),
      menu: (column) => (
        <ColumnMenu
          table={table.name}
          search={search}
          column={column}
          onAdd={(filter) => go(addFilter(current(), filter))}
          onHide={
            names.length > 1 ? () => show(names.filter((name) => name !== column.name)) : undefined
          }
        />
      ),
    };
    return { all, shown, actions, show };
  }, [all, current, go, placeIsSure, ranked, search, table]);
}
