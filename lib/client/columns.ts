/** What the browser makes of a column, from its type and the first rows. */
import { cellOf } from "./cells";
import { kindOf, type ColumnKind } from "./kinds";
import type { ColumnInfo, KeyInfo, Row, TableInfo } from "./shapes";

export interface Column extends ColumnInfo {
  kind: ColumnKind;
  isKey: boolean;
  foreignKey: KeyInfo | undefined;
  /** In pixels, until the person changes it. */
  width: number;
}

const CHARACTER = 7.6;
/** With no more than these, there is room to show every value whole. */
const FEW_COLUMNS = 4;
const WIDEST_CHARACTERS = 44;

export function describeColumns(table: TableInfo, rows: Row[]): Column[] {
  return table.columns.map((info) => {
    const values = rows
      .map((row) => row.values[info.name])
      .filter((value) => value !== null && value !== undefined);
    const column = {
      ...info,
      kind: kindOf(info, values),
      isKey: table.key.includes(info.name),
      foreignKey: table.foreign_keys.find(({ columns }) => columns.includes(info.name)),
    };
    return { ...column, width: widthOf(column, values, table.columns.length <= FEW_COLUMNS) };
  });
}

/** Enough for the header and for nine values in ten. Numbers are never cut short, and have room to grow. */
function widthOf(column: Omit<Column, "width">, values: unknown[], roomy: boolean): number {
  const lengths = values.map((value) => cellOf(value, column).text.length).sort((a, b) => a - b);
  const content =
    column.kind === "number"
      ? Math.min(Math.max(lengths.at(-1) ?? 0, 8), 2 * WIDEST_CHARACTERS)
      : Math.min(
          lengths.at(roomy ? -1 : Math.floor(lengths.length * 0.9)) ?? 12,
          WIDEST_CHARACTERS * (roomy ? 1.5 : 1),
        );
  const header =
    Math.min(column.name.length, WIDEST_CHARACTERS) * CHARACTER + (column.isKey ? 82 : 66);
  return Math.ceil(Math.max(content * CHARACTER + 24, header));
}
