import type { TableName } from "../../names";
import { plainTerm } from "../../paging/order";
import {
  uniqueKeyOf,
  type Column,
  type ForeignKey,
  type Index,
  type Table,
  type TableEntry,
  type TableKind,
  type Term,
} from "../../paging/table";
import type { Run } from "../runner";
import { qualifiedName } from "../sql";
import {
  describeQuery,
  listQuery,
  referencesQuery,
  type ColumnRow,
  type DescriptionRow,
  type EntryRow,
  type IndexRow,
  type ReferenceRow,
} from "./catalog-queries";
import { typeTraits } from "./column-types";
import { findFullText } from "./full-text";
import { builtinTraits, traitsOf, type ColumnTraits, type TableTraits } from "./traits";

const KINDS: Record<string, TableKind> = {
  r: "table",
  p: "table",
  v: "view",
  m: "materialized_view",
  f: "foreign_table",
};

export async function listTables(run: Run, schema: string | null): Promise<TableEntry[]> {
  const rows = await run<EntryRow>(listQuery(schema));
  return rows.map(toEntry);
}

export async function describeTable(
  run: Run,
  schema: string | null,
  name: TableName,
): Promise<Table | null> {
  if (`${name.schema}${name.name}`.includes("\0")) return null;
  const [row] = await run<{ description: string }>(describeQuery(schema, name));
  return row ? toTable(JSON.parse(row.description) as DescriptionRow) : null;
}

export async function listReferences(
  run: Run,
  schema: string | null,
  table: Table,
): Promise<ForeignKey[]> {
  const rows = await run<ReferenceRow>(referencesQuery(schema, qualifiedName(table)));
  return rows.map((row) => ({
    table: nameOf(row, row.default_schema),
    columns: row.columns,
    referencedColumns: row.referenced,
  }));
}

function nameOf(
  { schema, name }: { schema: string; name: string },
  defaultSchema: string | null,
): TableName {
  return { schema: schema === defaultSchema ? null : schema, name };
}

function toEntry(row: EntryRow): TableEntry {
  const origins = (JSON.parse(row.origins) as { schema: string; name: string }[]).map((origin) =>
    nameOf(origin, row.default_schema),
  );
  return { name: nameOf(row, row.default_schema), kind: KINDS[row.kind]!, origins };
}

function toTable(found: DescriptionRow): Table {
  const traits: TableTraits = {
    children: found.kind === "p" ? "partitions" : found.has_children ? "heirs" : null,
    blocks: found.blocks ?? 0,
    wholeReadable: found.whole_readable,
  };
  // A parent's constraints and indexes say nothing of its heirs' rows, nor of another server's.
  const enforced = traits.children !== "heirs" && !found.has_foreign_part;
  const types = new Map(found.types?.map((type) => [type.oid, type]));
  const columns = new Map(
    found.columns?.map((row): [ColumnRow, Column] => {
      const traits: ColumnTraits = {
        ...typeTraits(types, row.type_oid),
        precision: row.modifier < 0 ? 6 : row.modifier,
        foldCollation: found.fold_collation ?? "default",
      };
      const nullable = !(enforced && row.not_null);
      return [
        row,
        {
          name: row.name,
          type: row.type,
          nullable,
          sortable: traits.family !== null,
          holdsText: traits.textual,
          traits,
        },
      ];
    }),
  );
  const indexes = (found.indexes ?? [])
    .toSorted((a, b) => Number(b.primary) - Number(a.primary))
    .map((row): Index => {
      const granted =
        !row.partial &&
        row.keys.every((key) => found.columns?.some(({ number }) => number === key.number));
      return {
        ...toIndex(row, enforced ? columns : new Map()),
        secret: found.whole_readable || granted ? undefined : true,
      };
    });
  let key = indexes.map(uniqueKeyOf).find((candidate) => candidate !== null);
  if (!key && found.kind !== "v" && !found.has_foreign_part && found.whole_readable) {
    key = [physical("ctid", "tid"), ...(traits.children ? [physical("tableoid", "oid")] : [])];
    const terms = key.map((column) => plainTerm(column, false, true));
    indexes.push({
      name: null,
      columns: key.map(({ name }) => name),
      unique: true,
      partial: false,
      terms,
    });
  }
  return {
    ...toEntry(found),
    schema: found.schema,
    columns: [...columns.values()],
    key: key ?? [],
    indexes: key ? indexes : indexes.map((index) => ({ ...index, terms: [] })),
    foreignKeys: (found.foreign_keys ?? []).map((row) => ({
      columns: row.columns,
      table: nameOf(row, found.default_schema),
      referencedColumns: row.referenced,
    })),
    fullText: findFullText(found, [...columns.values()]),
    version: found.version,
    traits,
  };
}

function toIndex(row: IndexRow, columns: Map<ColumnRow, Column>): Index {
  const terms: Term[] = [];
  for (const key of row.btree && !row.partial ? row.keys : []) {
    const [held, column] = [...columns].find(([{ number }]) => number === key.number) ?? [];
    if (!column || key.collation !== held?.collation || key.family !== traitsOf(column).family)
      break;
    terms.push({
      column,
      descending: (key.options & 1) !== 0,
      nullsFirst: (key.options & 2) !== 0,
    });
  }
  const names = row.keys.map(({ text }) => text);
  return { name: row.name, columns: names, unique: row.unique, partial: row.partial, terms };
}

function physical(name: string, type: string): Column {
  return {
    name,
    type,
    nullable: false,
    sortable: true,
    physical: true,
    traits: builtinTraits(type),
  };
}
