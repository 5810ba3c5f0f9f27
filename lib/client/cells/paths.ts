/** The columns that lie one step beyond another: across its foreign key, or inside its JSON. */
import { formatColumnName, formatName } from "@/lib/schema/names";
import { LongNumber, parseExact } from "@/lib/shared/json";
import type { TableInfo, Values } from "../api/types";
import { declaredColumns, measureColumn, type Column, type DeclaredColumn } from "./columns";

/** A column to choose, and the name that it has where it lies. */
export interface Step {
  name: string;
  column: Column;
}

const MAX_MEMBERS = 200;
const MAX_ELEMENTS = 5;

function pathTo(from: DeclaredColumn, step: string): string {
  return `${formatName(from)}.${formatColumnName(step)}`;
}

/** Returns a related table's column as it is seen from the far side of a foreign key. */
export function relatedColumn(from: DeclaredColumn, column: DeclaredColumn): DeclaredColumn {
  const name = pathTo(from, column.name);
  const foreignKey = column.isReference ? { ...column.foreignKey!, columns: [name] } : undefined;
  return {
    ...column,
    name,
    dotted: true,
    nullable: true,
    isKey: false,
    foreignKey,
    keysAway: from.keysAway + 1,
  };
}

/** Returns a path about which nothing is known, as for a member of JSON. */
export function untypedColumn(name: string, keysAway = 0): DeclaredColumn {
  return {
    name,
    dotted: true,
    type: "",
    nullable: true,
    sortable: true,
    isKey: false,
    foreignKey: undefined,
    isReference: false,
    keysAway,
  };
}

export function memberStep(from: DeclaredColumn, name: string, values: unknown[]): Step {
  return stepTo(name, untypedColumn(pathTo(from, name), from.keysAway), values);
}

/** `rows` are some of the related table's, which show what its columns really hold. */
export function relatedSteps(from: DeclaredColumn, table: TableInfo, rows: Values[]): Step[] {
  return declaredColumns(table).map((column) =>
    stepTo(
      column.name,
      relatedColumn(from, column),
      rows.map((row) => row[column.name]),
    ),
  );
}

/** Lists the members that some of a column's values have, the commonest first. */
export function memberSteps(from: DeclaredColumn, documents: unknown[]): Step[] {
  const members = new Map<string, unknown[]>();
  for (const document of documents.map(parsed)) {
    if (typeof document !== "object" || document === null || document instanceof LongNumber)
      continue;
    const entries = Object.entries(
      Array.isArray(document) ? document.slice(0, MAX_ELEMENTS) : document,
    );
    for (const [name, value] of entries) members.set(name, [...(members.get(name) ?? []), value]);
  }
  return [...members]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_MEMBERS)
    .map(([name, values]) => memberStep(from, name, values));
}

function stepTo(name: string, declared: DeclaredColumn, values: unknown[]): Step {
  return {
    name,
    column: measureColumn(
      declared,
      values.map((value) => ({ values: { [declared.name]: value } })),
    ),
  };
}

/** SQLite's JSON comes as text. Text that is cut short, or is no JSON, has no members. */
function parsed(value: unknown): unknown {
  try {
    return typeof value === "string" ? parseExact(value) : value;
  } catch {
    return null;
  }
}
