import { useMemo, useState } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import {
  declaredColumns,
  fittedWidth,
  measureColumn,
  zoneWidth,
  type Column,
  type DeclaredColumn,
} from "@/lib/client/cells/columns";
import type { List } from "@/lib/client/hooks/use-list";
import { usePathColumns } from "@/lib/client/hooks/use-paths";
import type { UrlState } from "@/lib/client/hooks/use-url-state";
import { addFilter } from "@/lib/client/url-state/filters";
import {
  fieldsOf,
  pinsOf,
  shownColumns,
  shownSort,
  toggleSort,
  withColumns,
  withPins,
} from "@/lib/client/url-state/query-string";
import { splitPath, unquoteName, type ColumnName } from "@/lib/schema/names";
import { ColumnMenu } from "../filters/column-menu";
import type { ColumnActions } from "../grid/grid-header";

const NARROWEST = 56;

export interface Columns {
  /** The table's own columns, and the paths that have been added. */
  all: Column[];
  shown: Column[];
  actions: ColumnActions;
  /** Shows these, and keeps the place. */
  show(names: string[]): void;
  /** Shows one more, which may be a path. */
  add(column: ColumnName): void;
  /** The widths that the person has chosen, by column. */
  widths: Map<string, number>;
  setWidths(widths: Map<string, number>): void;
}

/** A table's columns, and what their headers can do. `onSelect` selects the cells of one. */
export function useColumns(
  table: TableInfo,
  { queryString, go, current }: UrlState,
  { page, rows: inMemory, sure: placeIsSure }: List,
  localTimes: boolean,
  onSelect: (index: number) => void,
): Columns {
  const { rows, ranked = false } = page ?? {};
  const own = useMemo(() => declaredColumns(table), [table]);
  const fields = fieldsOf(queryString).filter(
    ({ name, dotted }) => dotted && !own.some((column) => column.name === name),
  );
  const paths = usePathColumns(table, [...new Set(fields.map(({ name }) => name))]);

  // A column is measured on the first rows that have it, and then holds still through scrolling and sorting.
  const [measured, setMeasured] = useState(new Map<DeclaredColumn, Column>());
  const [widths, setWidths] = useState(new Map<string, number>());
  const unmeasured = [...own, ...paths].filter(
    (one) => rows?.[0] && Object.hasOwn(rows[0].values, one.name) && !measured.has(one),
  );
  if (unmeasured.length > 0)
    setMeasured(
      new Map([
        ...measured,
        ...unmeasured.map((one) => [one, measureColumn(one, rows!, own.length)] as const),
      ]),
    );
  const all = useMemo(
    () =>
      besideRoots([...own, ...paths]).map((declared) => {
        const column = measured.get(declared) ?? measureColumn(declared, [], own.length);
        const width =
          widths.get(column.name) ?? column.width + (localTimes ? zoneWidth(column) : 0);
        return { ...column, width };
      }),
    [measured, own, paths, widths, localTimes],
  );

  const shown = useMemo(() => shownColumns(queryString, all), [queryString, all]);
  const pinned = useMemo(() => pinsOf(queryString, table.key), [queryString, table.key]);

  return useMemo(() => {
    const names = shown.map(({ name }) => name);
    const arrange = (order: string[], known: ColumnName[] = all, from = current()): void =>
      go(withColumns(from, order, known), placeIsSure);
    const show = (wanted: string[], known: ColumnName[] = all): void =>
      arrange(keepingOrder(names, wanted, known), known);
    const add = (column: ColumnName): void =>
      show(
        [...names, column.name],
        all.some(({ name }) => name === column.name) ? all : besideRoots([...all, column]),
      );
    const moved = (name: string, to: number): string[] =>
      names.filter((other) => other !== name).toSpliced(to, 0, name);
    function togglePin({ name }: Column): void {
      const others = pinned.filter((other) => other !== name);
      if (pinned.includes(name)) return arrange(names, all, withPins(current(), others));
      // It joins the pinned columns at the left, so that it is in sight at once.
      const to = names.findIndex((other) => !others.includes(other));
      arrange(moved(name, to), all, withPins(current(), [...others, name]));
    }
    const resize = ({ name }: Column, width: number): void =>
      setWidths((last) => new Map(last).set(name, Math.max(width, NARROWEST)));
    const actions: ColumnActions = {
      sorted: shownSort(queryString, table.sort, ranked),
      sort: (column, more) => go(toggleSort(current(), column, more)),
      resize,
      fit: (column) =>
        resize(column, fittedWidth(column, inMemory) + (localTimes ? zoneWidth(column) : 0)),
      move: (name, to) => names.includes(name) && names[to] !== name && arrange(moved(name, to)),
      pinned,
      menu: (column) => (
        <ColumnMenu
          table={table.name}
          queryString={queryString}
          column={column}
          isPinned={pinned.includes(column.name)}
          onAdd={(filters) => go(filters.reduce(addFilter, current()))}
          onPin={() => togglePin(column)}
          onFit={() => actions.fit(column)}
          onSelect={() => onSelect(names.indexOf(column.name))}
          onHide={
            names.length > 1 ? () => show(names.filter((name) => name !== column.name)) : undefined
          }
        />
      ),
    };
    return { all, shown, actions, show, add, widths, setWidths };
  }, [
    all,
    shown,
    pinned,
    inMemory,
    localTimes,
    current,
    go,
    onSelect,
    placeIsSure,
    ranked,
    queryString,
    table,
    widths,
  ]);
}

/** Orders the wanted columns: those shown already stay as they are, and each other one follows its neighbour in the table. */
function keepingOrder(shown: string[], wanted: string[], all: ColumnName[]): string[] {
  const order = shown.filter((name) => wanted.includes(name));
  let neighbour = -1;
  for (const { name } of all.filter((column) => wanted.includes(column.name))) {
    if (!order.includes(name)) order.splice(neighbour + 1, 0, name);
    neighbour = order.indexOf(name);
  }
  return order;
}

/** Moves each path to just after the column that it starts from, and any paths from there that come before it. */
function besideRoots<C extends ColumnName>(columns: C[]): C[] {
  const places = new Map(columns.map(({ name }, i) => [name, i]));
  const placeOf = ({ name, dotted }: C): number =>
    (dotted ? places.get(unquoteName(splitPath(name)[0]!)) : undefined) ?? places.get(name)!;
  return columns.toSorted((a, b) => placeOf(a) - placeOf(b));
}
