import type { Column, Table } from "../../paging/table";

/** How a type's values are written as JSON. `native` is PostgreSQL's own `to_json`. */
export type Format = "native" | "text" | "bytes" | "timestamp" | "timestamptz" | "timetz";

export interface TypeTraits {
  /** The type under any domains, with its schema and no length. */
  base: string;
  /** The same type's bare name if it is built in. */
  builtin: string | null;
  domain: boolean;
  array: boolean;
  /** Of the type, or of its elements if it is an array. */
  format: Format;
  /** Whether a prefix of a value is a value too, and sorts near it. */
  textual: boolean;
  /** The operator family that ORDER BY uses; null if the type has no order. */
  family: string | null;
  /** That family's <, <=, =, >= and >, where it is an extension's and may have other names for them. */
  operators: string[] | null;
}

export interface ColumnTraits extends TypeTraits {
  /** Fraction digits of a time. */
  precision: number;
  /** A collation in which ILIKE folds the case of every alphabet. */
  foldCollation: string;
}

export interface TableTraits {
  /** Whether it is split into partitions or into tables that inherit from it. */
  children: "partitions" | "heirs" | null;
  /** Roughly the blocks in its largest part. Known only for a table that is keyed by ctid. */
  blocks: number;
  /** False when only some columns are granted, which leaves ctid out of reach. */
  wholeReadable: boolean;
}

export function traitsOf(column: Column): ColumnTraits {
  return column.traits as ColumnTraits;
}

export function tableTraitsOf(table: Table): TableTraits {
  return table.traits as TableTraits;
}

/** For a column that the catalog does not list. */
export function builtinTraits(type: string): ColumnTraits {
  return {
    base: `pg_catalog.${type}`,
    builtin: type,
    domain: false,
    array: false,
    format: "text",
    textual: false,
    family: type,
    operators: null,
    precision: 0,
    foldCollation: "default",
  };
}
