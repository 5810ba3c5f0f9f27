/** What this dialect records about a column or a table, in their `traits`. */
import type { Column, Table } from "@/lib/schema/table";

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
  /** Whether it is a text type, so that a prefix of a value is a valid value that sorts near it. */
  textual: boolean;
  /** The operator family that ORDER BY uses; null if the type has no order. */
  family: string | null;
  /** The qualified names of that family's <, <=, =, >= and >, for an extension's type. Null for a built-in type. */
  operators: string[] | null;
  /** False if the role may not use the type's schema, so that no statement can name it. */
  nameable: boolean;
  /** False if the role may not use the schema of the type's operators. */
  operable: boolean;
  /** Whether its comparisons may run before a row-level security policy has passed a row. */
  leakproof: boolean;
  /** Of an array: the traits of its elements. */
  element: TypeTraits | null;
}

export interface ColumnTraits extends TypeTraits {
  /** Fraction digits of a time. */
  precision: number;
  /** SQL that names its collation, if its type has one. */
  collation?: string;
  /** Set on a member of JSON, whose strings are written as text without their quotes. */
  bare?: true;
  /** A collation in which ILIKE folds the case of every alphabet. */
  foldCollation: string;
  /** The database's encoding, as PostgreSQL names it. */
  encoding: string;
  /** SQL for a NULL of the column's type that does not name the type. */
  typedNull: string;
  /** Whether a comparison with this column can be an index condition. */
  seekable: boolean;
}

export interface TableTraits {
  /** Whether it is split into partitions or into tables that inherit from it. */
  children: "partitions" | "inherited" | null;
  /** Roughly the blocks in its largest part. Known only for a table that is keyed by ctid. */
  blocks: number;
  /** False when only some columns are granted, which leaves ctid out of reach. */
  wholeReadable: boolean;
  /** Set where following the order's index may not be best: a policy filters rows, or a small child has no index. */
  leaveToPlanner: boolean;
}

export function traitsOf(column: Column): ColumnTraits {
  return column.traits as ColumnTraits;
}

export function isJson({ builtin }: TypeTraits): boolean {
  return builtin === "json" || builtin === "jsonb";
}

export function tableTraitsOf(table: Table): TableTraits {
  return table.traits as TableTraits;
}

/** Makes the traits of a column that the catalog does not list, such as ctid. */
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
    nameable: true,
    operable: true,
    leakproof: true,
    element: null,
    encoding: "UTF8",
    typedNull: `CAST(NULL AS ${type})`,
    seekable: true,
    precision: 0,
    foldCollation: "default",
  };
}
