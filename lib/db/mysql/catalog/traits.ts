/** What this dialect records about a column or a table, in their `traits`. */
import type { Column, Table } from "@/lib/schema/table";

/** The types, grouped by how they are compared and shown. */
export type Kind =
  | "integer"
  | "decimal"
  | "float"
  | "double"
  | "bit"
  | "year"
  | "date"
  | "datetime"
  | "timestamp"
  | "time"
  | "text"
  | "bytes"
  | "enum"
  | "set"
  /** An ENUM or SET that is sorted as text, since an expression has no positions. */
  | "label"
  | "json"
  /** A value inside JSON. */
  | "member"
  /** MariaDB's UUID, INET4 and INET6. */
  | "plugin"
  | "geometry"
  /** A rank or a total that Rowseek works out. */
  | "computed";

export interface ColumnTraits {
  kind: Kind;
  /** Set on a whole number that may have more digits than a JSON number keeps. */
  isWide?: boolean;
  /** The most characters of text, or bytes, that a value can have. */
  length?: number;
  charset?: string;
  collation?: string;
  /** Set if a value must name the collation, because an expression's own would not prevail. */
  isComputed?: boolean;
  /** The members of an ENUM or SET, in order. */
  labels?: string[];
}

export interface TableTraits {
  /** The statement whose answer the table's version is a digest of. A query has none. */
  versionStatement?: string;
  /** Roughly its rows, as the catalog had them when it was described. */
  rows: number;
}

export function traitsOf(column: Column): ColumnTraits {
  return column.traits as ColumnTraits;
}

export function kindOf(column: Column): Kind {
  const { kind } = traitsOf(column);
  return column.path && (kind === "enum" || kind === "set") ? "label" : kind;
}

export function tableTraitsOf(table: Table): TableTraits {
  return table.traits as TableTraits;
}

export const COMPUTED_TRAITS: ColumnTraits = { kind: "computed" };

const KINDS: [RegExp, Kind][] = [
  [/^(tiny|small|medium|big)?int$/, "integer"],
  [/(char|text)$/, "text"],
  [/(binary|blob|vector)$/, "bytes"],
  [/^(uuid|inet[46])$/, "plugin"],
];

/** These types are each a kind of their own. */
const OWN_KIND = /^(decimal|float|double|bit|year|date|datetime|timestamp|time|enum|set|json)$/;

/** Describes a column from its type as SHOW COLUMNS spells it, such as `int(10) unsigned`. */
export function columnOf(
  name: string,
  type: string,
  nullable: boolean,
  known: Partial<ColumnTraits>,
): Column {
  const [base = ""] = /^\w+/.exec(type) ?? [];
  const found = KINDS.find(([pattern]) => pattern.test(base))?.[1] ?? "geometry";
  const kind = known.kind ?? (OWN_KIND.test(base) ? (base as Kind) : found);
  const isWide = base === "bigint" || (kind === "bit" && Number(/\d+/.exec(type)?.[0]) > 53);
  const traits: ColumnTraits = {
    ...known,
    kind,
    isWide,
    labels: kind === "enum" || kind === "set" ? labelsOf(type) : undefined,
  };
  return {
    name,
    type,
    nullable,
    sortable: kind !== "geometry" && base !== "vector",
    holdsText: kind === "text" || kind === "label",
    holdsNumbers: ["integer", "decimal", "float", "double"].includes(kind),
    traits,
  };
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", "0": "\0" };

function labelsOf(type: string): string[] {
  return [...type.matchAll(/'((?:[^']|'')*)'/g)].map(([, label]) =>
    label!.replaceAll("''", "'").replace(/\\(.)/gs, (_, next: string) => ESCAPES[next] ?? next),
  );
}
