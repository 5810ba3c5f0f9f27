/** What the browser makes of a column, from its type and the first rows. */
import type { ColumnName } from "@/lib/schema/names";
import type { ColumnInfo, KeyInfo, Row, TableInfo } from "../api/types";
import { cellOf } from "./cells";
import { kindOf, type ColumnKind } from "./kinds";

/** What the catalog says of a table's own column, or of the end of a path. A member of JSON has no type. */
export interface DeclaredColumn extends ColumnInfo, ColumnName {
  isKey: boolean;
  foreignKey: KeyInfo | undefined;
  /** Whether it is a foreign key by itself, and so leads to one row. */
  isReference: boolean;
  /** How many foreign keys lead to it. */
  keysAway: number;
}

export interface Column extends DeclaredColumn {
  kind: ColumnKind;
  /** Whether it seems to hold JSON objects or arrays. */
  isNested: boolean;
  /** Whether its values have the names of rows beside them. */
  isLabelled?: boolean;
  /** The most digits after the point among its first numbers, so that points can be aligned. */
  scale?: number;
  /** In pixels, until the person changes it. */
  width: number;
}

const CHARACTER = 7.6;
/** A table with no more columns than this has room to show longer values whole. */
const FEW_COLUMNS = 4;
const WIDEST_CHARACTERS = 44;
const WIDEST_LABEL = 26;
const WIDEST_FITTED = 1200;
/** Aligning longer fractions, as of floats, would waste the column on space. */
const MAX_ALIGNED_DIGITS = 6;

export function declaredColumns({ columns, key, foreign_keys: keys }: TableInfo): DeclaredColumn[] {
  return columns.map((info) => {
    const holding = keys.filter((one) => one.columns.includes(info.name));
    const own = holding.find((one) => one.columns.length === 1);
    return {
      ...info,
      isKey: key.includes(info.name),
      foreignKey: own ?? holding[0],
      isReference: !!own,
      keysAway: 0,
    };
  });
}

/** `among` is how many columns the table has. */
export function measureColumn(
  declared: DeclaredColumn,
  rows: Pick<Row, "values" | "labels">[],
  among = Infinity,
): Column {
  const { name, type } = declared;
  const filled = rows.filter(({ values }) => (values[name] ?? null) !== null);
  const values = filled.map((row) => row.values[name]);
  const kind = kindOf(declared, values);
  const looksNested = (value: unknown): boolean => /^\s*[[{]/.test(cellOf(value, { kind }).text);
  const isNested = /^jsonb?$/i.test(type) || (kind === "text" && values.some(looksNested));
  const column = { ...declared, kind, isNested };
  const labels = filled.flatMap(({ labels = {} }) =>
    Object.hasOwn(labels, name) ? labels[name]!.length + 1 : [],
  );
  const label = Math.min(
    labels.sort((a, b) => a - b).at(Math.floor(labels.length * 0.9)) ?? 0,
    WIDEST_LABEL,
  );
  const scale =
    kind === "number"
      ? Math.max(0, ...values.map((value) => fractionDigits(cellOf(value, column).text)))
      : 0;
  return {
    ...column,
    isLabelled: label > 0,
    scale: scale > MAX_ALIGNED_DIGITS ? 0 : scale,
    width: widthOf(column, values, among <= FEW_COLUMNS, label),
  };
}

export function fractionDigits(number: string): number {
  return /\.(\d+)$/.exec(number)?.[1]!.length ?? 0;
}

/** Returns the width that shows all of these rows' values, within reason. */
export function fittedWidth(column: Column, rows: Row[]): number {
  const { name, scale = 0 } = column;
  const lengths = rows.map(
    ({ values, labels = {} }) =>
      cellOf(values[name], column).text.length +
      (Object.hasOwn(labels, name) ? labels[name]!.length + 1 : 0),
  );
  return Math.ceil(
    Math.min(
      Math.max((Math.max(0, ...lengths) + scale) * CHARACTER + 24, headerWidth(column)),
      WIDEST_FITTED,
    ),
  );
}

/** Returns the room that a column needs for an offset such as `+05:30`, once its times are shown in the local zone. */
export function zoneWidth({ kind }: Column): number {
  return kind === "time" ? Math.ceil(6 * CHARACTER) : 0;
}

function headerWidth({ name, isKey }: DeclaredColumn): number {
  return Math.min(name.length, WIDEST_CHARACTERS) * CHARACTER + (isKey ? 82 : 66);
}

/** Picks a width that fits the header and nine values in ten. Numbers are never cut short, and have room to grow. */
function widthOf(
  column: Omit<Column, "width">,
  values: unknown[],
  roomy: boolean,
  label: number,
): number {
  const lengths = values.map((value) => cellOf(value, column).text.length).sort((a, b) => a - b);
  const content =
    column.kind === "number"
      ? Math.min(Math.max(lengths.at(-1) ?? 0, 8), 2 * WIDEST_CHARACTERS)
      : Math.min(
          lengths.at(roomy ? -1 : Math.floor(lengths.length * 0.9)) ?? 12,
          WIDEST_CHARACTERS * (roomy ? 1.5 : 1),
        );
  return Math.ceil(Math.max((content + label) * CHARACTER + 24, headerWidth(column)));
}
