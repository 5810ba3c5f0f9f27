/** What the browser makes of a column, from its type and the first rows. */
import type { ColumnInfo, KeyInfo, Row, TableInfo } from "./api";
import { cellOf } from "./cells";

export type ColumnKind =
  "number" | "text" | "time" | "date" | "boolean" | "json" | "bytes" | "other";

export interface Column extends ColumnInfo {
  kind: ColumnKind;
  isKey: boolean;
  foreignKey: KeyInfo | undefined;
  /** In pixels, until the person changes it. */
  width: number;
}

const KINDS: [RegExp, ColumnKind][] = [
  [/\[\]$|^jsonb?$/i, "json"],
  [/^bool/i, "boolean"],
  [/^date$/i, "date"],
  [/^(timestamp|datetime)/i, "time"],
  [
    /^((unsigned )?(tiny|small|medium|big) ?)?(int(eger|\d)?|numeric|decimal|real|double|float)\b/i,
    "number",
  ],
  [/^(bytea|blob)/i, "bytes"],
  [/char|text|clob|string|^name$|^$/i, "text"],
];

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

/** SQLite's declared types are only hints, so there the values can overrule them. */
export function kindOf(
  { name, type }: Pick<ColumnInfo, "name" | "type">,
  values: unknown[],
): ColumnKind {
  const declared = KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? "other";
  const allAre = (test: (value: unknown) => boolean): boolean =>
    values.length > 0 && values.every(test);
  if (declared === "text" && allAre((value) => /^\d{4}-\d\d-\d\d$/.test(String(value))))
    return "date";
  if (
    declared === "text" &&
    allAre((value) => /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.+Z-]*$/.test(String(value)))
  )
    return "time";
  if (type === "" && allAre((value) => typeof value === "number"))
    return mayBeUnixTime(name, values) ? "time" : "number";
  return type === "INTEGER" && mayBeUnixTime(name, values) ? "time" : declared;
}

function mayBeUnixTime(name: string, values: unknown[]): boolean {
  const named = /(_at|At|_on|^ts)$|time|date/.test(name);
  return (
    named &&
    values.length > 0 &&
    values.every((value) => typeof value === "number" && value >= 1e8 && value < 1e14)
  );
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
