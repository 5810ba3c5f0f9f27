import { quoteName } from "@/lib/schema/names";
import type { Column } from "@/lib/schema/table";
import type { ColumnTraits, Format, TypeTraits } from "./traits";

/** A row of `pg_type`, with the types it is made of. */
export interface TypeRow {
  oid: string;
  schema: string;
  name: string;
  /** `typtype`: base, composite, domain, enum, range, multirange or pseudo. */
  kind: string;
  category: string;
  base: string;
  element: string | null;
  fields: string[] | null;
  /** The default btree operator class. */
  ordering: {
    family: string;
    operators: string[] | null;
    usable: boolean;
    leakproof: boolean;
  } | null;
  /** Whether the role may use its schema. */
  usable: boolean;
}

const FORMATS: Record<string, Format> = {
  int8: "text",
  numeric: "text",
  bytea: "bytes",
  timestamp: "timestamp",
  timestamptz: "timestamptz",
  timetz: "timetz",
};

/** Works out from the catalog's types how a column is compared and shown. */
export function typeTraits(types: Map<string, TypeRow>, oid: string): TypeTraits {
  const type = types.get(oid)!;
  if (type.kind === "d") return { ...typeTraits(types, type.base), domain: true };
  const element = type.element === null ? null : typeTraits(types, type.element);
  const parts = element ? [element] : (type.fields ?? []).map((field) => typeTraits(types, field));
  const ordering = parts.every((part) => part.family !== null) ? type.ordering : null;
  const builtin = type.schema === "pg_catalog" && type.kind !== "c" ? type.name : null;
  return {
    base: `${quoteName(type.schema)}.${quoteName(type.name)}`,
    builtin,
    domain: false,
    array: element !== null,
    // `to_json` would make objects of composites and of hstore; the API gives their text.
    format: element?.format ?? (builtin === null ? "text" : (FORMATS[builtin] ?? "native")),
    textual: type.category === "S",
    family: ordering?.family ?? null,
    operators: ordering?.operators ?? null,
    nameable: type.usable,
    operable: ordering?.usable ?? true,
    leakproof: ordering?.leakproof ?? false,
    element,
  };
}

export function columnOf(name: string, type: string, traits: ColumnTraits): Column {
  return {
    name,
    type,
    nullable: true,
    sortable: traits.family !== null,
    holdsText: traits.textual,
    holdsNumbers: /^(int[248]|float[48]|numeric)$/.test(traits.builtin ?? ""),
    traits,
  };
}
