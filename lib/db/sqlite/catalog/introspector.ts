/** Turns the rows of `queries.ts` into table descriptions. */
import type { Run } from "@/lib/db/dialect/runner";
import type { Sql } from "@/lib/db/sql/fragments";
import { plainTerm } from "@/lib/paging/order";
import type { TableName } from "@/lib/schema/names";
import {
  uniqueKeyOf,
  type Column,
  type ForeignKey,
  type Index,
  type Table,
  type TableEntry,
  type TableKind,
  type Term,
} from "@/lib/schema/table";
import { isBuiltIn, readCollations } from "./collations";
import { findFullText } from "./full-text";
import {
  describeQuery,
  listQuery,
  referencesQuery,
  type DescriptionRow,
  type EntryRow,
  type IndexRow,
  type KeyPartRow,
} from "./queries";
import { withCorrectedView } from "./quoted-strings";
import {
  affinityOf,
  holdsText,
  NUMBER_TRAITS,
  ROWID_NAMES,
  traitsOf,
  type ColumnTraits,
  type TableTraits,
} from "./traits";
import { originsOf, readVirtualTables, type VirtualTable } from "./virtual-tables";

const KINDS: Record<string, TableKind> = { table: "table", view: "view", virtual: "virtual_table" };

/** Lists the tables. A full-text table over another table is really an index, so it opens by name but is not listed. */
export async function listTables(run: Run): Promise<TableEntry[]> {
  const rows = await run<EntryRow>(listQuery);
  const virtuals = await readVirtualTables(run);
  return rows
    .filter(({ name }) => !virtuals.find((virtual) => virtual.name === name)?.options.content)
    .map((row) => toEntry(row, virtuals));
}

function toEntry({ name, type }: EntryRow, virtuals: VirtualTable[]): TableEntry {
  return { name: { schema: null, name }, kind: KINDS[type]!, origins: originsOf(name, virtuals) };
}

export async function describeTable(
  run: Run,
  name: TableName,
  version: Sql,
): Promise<Table | null> {
  if (name.schema !== null) return null;
  const [row] = await run<{ description: string }>(describeQuery(name.name, version)).catch(
    async (error: unknown) => {
      throw await withCorrectedView(run, name.name, error);
    },
  );
  if (!row) return null;
  const found = JSON.parse(row.description) as DescriptionRow;
  const virtuals = await readVirtualTables(run);
  const table = { ...toEntry(found, virtuals), schema: "main" };
  const visible = found.columns.filter(({ hidden }) => hidden !== 1);
  const names = visible.map((column) => column.name);
  const mayCollate = found.type === "view" || /COLLATE/i.test(found.sql);
  const collations = mayCollate
    ? await readCollations(run, table, names)
    : names.map(() => "BINARY");
  const columns = visible.map((column, i) => toColumn(column, found, collations[i]!));
  const rowid = rowidOf(found, columns);
  const indexes = found.indexes.map((index) => toIndex(index, columns, rowid));
  const key = chooseKey(found, indexes, columns, rowid);
  // Of the virtual tables, only the full-text ones are known to seek by rowid.
  if (rowid && (found.type === "table" || /USING\s+fts/i.test(found.sql))) {
    const terms = [plainTerm(rowid, false, false)];
    indexes.unshift({ name: null, columns: [rowid.name], unique: true, partial: false, terms });
  }
  return {
    ...table,
    columns,
    key,

    indexes: key.length > 0 ? indexes : indexes.map((index) => ({ ...index, terms: [] })),
    foreignKeys: toForeignKeys(found.foreign_keys),
    fullText: findFullText(found.name, columns, rowid, virtuals),
    version: String(found.version),
    traits: { hasUnreadableIndex: found.indexes.some(isUnreadable) } satisfies TableTraits,
  };
}

export async function listReferences(run: Run, table: Table): Promise<ForeignKey[]> {
  return toForeignKeys(await run<KeyPartRow>(referencesQuery(table.name.name)));
}

function toColumn(
  row: DescriptionRow["columns"][number],
  found: DescriptionRow,
  collation: string,
): Column {
  const missing = isBuiltIn(collation) ? undefined : collation;
  const isRowid = row.name === rowidAlias(found);
  const traits: ColumnTraits = {
    affinity: affinityOf(row.type, found.strict === 1),
    collation: missing ? "BINARY" : collation,
    missingCollation: missing,
    takesBlobs: found.strict !== 1 || /^(BLOB|ANY)$/i.test(row.type),
    isRowid,
    utf8: found.encoding === "UTF-8",
  };
  return {
    name: row.name,
    type: row.type,
    nullable: !row.not_null && !isRowid,
    sortable: true,
    holdsText: holdsText(row.type, traits.affinity),
    holdsNumbers: traits.affinity !== "text",
    note:
      missing &&
      `Its collation, ${missing}, exists only in the program that made this file. Here it is sorted and compared in binary order, and without any index in that collation.`,
    traits,
  };
}

/** An INTEGER PRIMARY KEY is the rowid itself, and is the only primary key with no index of its own. */
function rowidAlias(found: DescriptionRow): string | undefined {
  if (found.type !== "table" || found.indexes.some(({ origin }) => origin === "pk"))
    return undefined;
  return found.columns.find(({ pk }) => pk === 1)?.name;
}

function rowidOf(found: DescriptionRow, columns: Column[]): Column | undefined {
  if (found.type === "view" || found.without_rowid) return undefined;
  const alias = columns.find(({ name }) => name === rowidAlias(found));
  if (alias) return alias;
  const name = ROWID_NAMES.find(
    (name) => !found.columns.some((column) => column.name.toLowerCase() === name),
  );
  if (name === undefined) return undefined;
  return {
    name,
    type: "INTEGER",
    nullable: false,
    sortable: true,
    physical: true,
    traits: NUMBER_TRAITS,
  };
}

/** Picks the columns that make a row unique: the primary key, else a unique index with no NULLs, else the rowid. */
function chooseKey(
  found: DescriptionRow,
  indexes: Index[],
  columns: Column[],
  rowid: Column | undefined,
): Column[] {
  if (rowid && !rowid.physical) return [rowid];
  const primary = found.indexes[0]?.origin === "pk" ? indexes[0]! : undefined;
  const declared =
    primary?.columns.map((name) => columns.find((column) => column.name === name)!) ?? [];
  if (primary && primary.terms.length >= declared.length) {
    // SQLite lets any number of NULLs into a primary key that is not declared NOT NULL.
    if (declared.every((column) => !column.nullable)) return declared;
    if (rowid) return [...declared, rowid];
  }
  const unique = indexes.map(uniqueKeyOf).find((key) => key !== null);
  if (unique) return unique;
  if (rowid) return [rowid];
  // The key's index has a collation of its own. What is unique in any collation is unique byte for byte.
  return declared.every((column) => !column.nullable && traitsOf(column).collation === "BINARY")
    ? declared
    : [];
}

function isUnreadable({ items }: IndexRow): boolean {
  return items.some(({ coll }) => !isBuiltIn(coll));
}

function toIndex(row: IndexRow, columns: Column[], rowid: Column | undefined): Index {
  const terms: Term[] = [];
  let flag: IndexRow["items"][number] | undefined;
  for (const [i, item] of row.partial || isUnreadable(row) ? [] : row.items.entries()) {
    if (item.cid === -2 && flagsNullsOf(row.sql, row.items[i + 1]?.name)) {
      flag = item;
      continue;
    }
    const column = item.cid === -1 ? rowid : columns.find(({ name }) => name === item.name);
    if (!column || traitsOf(column).collation !== item.coll.toUpperCase()) break;
    if (terms.some((term) => term.column === column)) break;
    const term = plainTerm(column, item.desc === 1, false);
    terms.push(flag ? { ...term, nullsFirst: flag.desc === 1, nullFlag: true } : term);
    flag = undefined;
  }
  return {
    name: row.name,
    columns: row.items.filter(({ key }) => key).map(({ name }) => name ?? "(expression)"),
    unique: row.unique === 1,
    partial: row.partial === 1,
    terms,
  };
}

/** Whether an index's SQL has `name IS NULL, name`. A wrong yes costs speed only: the rows keep their order. */
function flagsNullsOf(indexSql: string | null, name: string | null | undefined): boolean {
  if (!indexSql || !name) return false;
  const bare = (text: string): string =>
    text.toLowerCase().replace(/\b(asc|desc)\b|[\s"`[\]()]/g, "");
  return bare(indexSql).includes(bare(`${name} IS NULL, ${name}`));
}

function toForeignKeys(rows: KeyPartRow[]): ForeignKey[] {
  return [...new Set(rows.map(({ id }) => id))].map((id) => {
    const parts = rows.filter((row) => row.id === id);
    return {
      columns: parts.map(({ from }) => from),
      table: { schema: null, name: parts[0]!.table },
      referencedColumns: parts.flatMap(({ to }) => to ?? []),
    };
  });
}
