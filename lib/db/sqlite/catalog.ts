import { isFailure } from "../../failure";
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
import {
  collationQuery,
  describeQuery,
  listQuery,
  referencesQuery,
  type DescriptionRow,
  type EntryRow,
  type IndexRow,
  type KeyPartRow,
} from "./catalog-queries";
import { findFullText } from "./full-text";
import { affinityOf, NUMBER_TRAITS, ROWID_NAMES, traitsOf, type ColumnTraits } from "./traits";
import { originsOf, readVirtualTables, type VirtualTable } from "./virtual-tables";

const KINDS: Record<string, TableKind> = { table: "table", view: "view", virtual: "virtual_table" };
const PROBES_AT_ONCE = 200;

/** A full-text table over another is an index. It opens by name, but is not listed. */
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

export async function describeTable(run: Run, name: TableName): Promise<Table | null> {
  if (name.schema !== null) return null;
  const [row] = await run<{ description: string }>(describeQuery(name.name));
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
  const columns = visible.map((column, i): Column => {
    const traits: ColumnTraits = {
      affinity: affinityOf(column.type, found.strict === 1),
      collation: collations[i] ?? "unknown",
      utf8: found.encoding === "UTF-8",
    };
    const nullable = !column.not_null && column.name !== rowidAlias(found);
    return {
      name: column.name,
      type: column.type,
      nullable,
      sortable: collations[i] !== null,
      holdsText: traits.affinity === "text" || /STRING|^(ANY)?$/i.test(column.type),
      traits,
    };
  });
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
    traits: null,
  };
}

export async function listReferences(run: Run, table: Table): Promise<ForeignKey[]> {
  return toForeignKeys(await run<KeyPartRow>(referencesQuery(table.name.name)));
}

/** Null for a column whose collation this SQLite does not have. */
async function readCollations(
  run: Run,
  table: Pick<Table, "schema" | "name">,
  names: string[],
): Promise<(string | null)[]> {
  if (names.length <= PROBES_AT_ONCE) {
    try {
      const [row] = await run<{ collations: string }>(collationQuery(table, names));
      return JSON.parse(row!.collations) as string[];
    } catch (error) {
      if (!isFailure(error, "unreadable") || !error.message.includes("no such collation"))
        throw error;
      if (names.length === 1) return [null];
    }
  }
  const half = names.length >> 1;
  return [
    ...(await readCollations(run, table, names.slice(0, half))),
    ...(await readCollations(run, table, names.slice(half))),
  ];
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

function toIndex(row: IndexRow, columns: Column[], rowid: Column | undefined): Index {
  const terms: Term[] = [];
  let flag: IndexRow["items"][number] | undefined;
  for (const [i, item] of row.partial ? [] : row.items.entries()) {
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
