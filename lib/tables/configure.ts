/** Lays the config's `tables` over what the catalog says. What is hidden here is unknown to all other code. */
import { OptionError } from "../config/options";
import type { DatabaseSearchConfig, EngineConfig, TableConfig } from "../config/schema";
import { formatTableName, parseTableName, type TableName } from "../names";
import type { Column, Index, Table, TableEntry } from "../paging/table";
import type { Source } from "./source";

type Named = Pick<TableEntry, "name"> & { schema?: string };

/** `public.users` and `users` are one table, so a config's names are matched by what they mean. */
function configKeyOf({ settings }: Source, { name, schema }: Named): string | undefined {
  return Object.keys(settings.tables).find((key) =>
    parseTableName(key).some(
      (meant) =>
        meant.name === name.name && (meant.schema === name.schema || meant.schema === schema),
    ),
  );
}

export function configOf(source: Source, table: Named): TableConfig {
  const key = configKeyOf(source, table);
  return key === undefined ? {} : source.settings.tables[key]!;
}

export function searchConfigOf({ search = {} }: TableConfig): DatabaseSearchConfig | EngineConfig {
  return typeof search === "string" ? { index: search } : search;
}

export function hidesAnything({ hidden, hiddenColumns }: TableConfig): boolean {
  return !!hidden || !!hiddenColumns?.length;
}

export function isHidden(source: Source, table: TableEntry): boolean {
  return !!configOf(source, table).hidden || showsHidden(source, table);
}

/** A partition, or a full-text table, would show what its origin hides. */
export function showsHidden(source: Source, table: TableEntry): boolean {
  // SQLite's SQL may spell a name in any case.
  const shown = [table.name, ...table.origins].map((name) => formatTableName(name).toLowerCase());
  return Object.entries(source.settings.tables).some(([key, config]) => {
    if (!hidesAnything(config)) return false;
    const { index } = searchConfigOf(config);
    const isIndex = table.kind === "virtual_table" && index && shown.includes(index.toLowerCase());
    return isIndex || shown.slice(1).includes(key.toLowerCase());
  });
}

/** Whether both ends of a foreign key can be seen. `own` are its columns in this table. */
export function isJoinVisible(
  source: Source,
  table: Table,
  own: string[],
  other: TableName,
  theirs: string[],
): boolean {
  const { hidden, hiddenColumns = [] } = configOf(source, { name: other });
  return (
    !hidden &&
    !theirs.some((name) => hiddenColumns.includes(name)) &&
    own.every((name) => table.columns.some((column) => column.name === name))
  );
}

/** Throws an `OptionError` if the config does not fit the table. */
export function configure(source: Source, found: Table): Table {
  const config = configOf(source, found);
  const refuse = (option: keyof TableConfig, reason: string): never => {
    throw new OptionError(optionPath(source, found, option), config[option], reason);
  };
  const named = (option: keyof TableConfig, names: string[]): Column[] =>
    names.map(
      (name) =>
        found.columns.find((column) => column.name === name) ??
        refuse(option, `there is no column "${name}" that can be read.`),
    );

  let table = found;
  if (config.key) {
    const key = named("key", [...new Set([config.key].flat())]);
    const unordered = key.find(({ sortable }) => !sortable);
    if (unordered) refuse("key", `the database cannot order values of "${unordered.name}".`);
    table = { ...table, key, opaque: found.key.length === 0 || undefined };
  }
  if (config.hiddenColumns?.length) {
    const hidden = named("hiddenColumns", config.hiddenColumns);
    const keyed = hidden.find((column) => table.key.includes(column));
    if (keyed)
      refuse(
        "hiddenColumns",
        `"${keyed.name}" is in the key, whose values every cursor carries. Hide the table, or give it another key.`,
      );
    table = withoutColumns(table, hidden);
    if (table.columns.length === 0) refuse("hiddenColumns", "no column is left. Hide the table.");
  }
  const foreignKeys = table.foreignKeys.filter((key) =>
    isJoinVisible(source, table, key.columns, key.table, key.referencedColumns),
  );
  return { ...table, foreignKeys };
}

export function optionPath(source: Source, table: Named, option: string): string {
  return `tables.${configKeyOf(source, table)}.${option}`;
}

function withoutColumns(table: Table, named: Column[]): Table {
  const isNamed = (name: string): boolean => named.some((column) => column.name === name);
  // A tsvector column lists the words that it was made from, and may have been made from any column.
  const vectors = table.fullText
    .filter(
      ({ names, reads, covers }) => names[0] === reads[0]!.name && (covers?.some(isNamed) ?? true),
    )
    .map(({ reads }) => reads[0]!);
  const columns = table.columns.filter(
    (column) => !named.includes(column) && !vectors.includes(column),
  );
  const isShown = (column: Column): boolean => !!column.physical || columns.includes(column);
  const indexes = table.indexes.map((index): Index => {
    const cut = index.terms.findIndex(({ column }) => !isShown(column));
    const plain =
      !index.partial &&
      index.columns.every((name) => columns.some((column) => column.name === name));
    return {
      ...index,
      terms: cut < 0 ? index.terms : index.terms.slice(0, cut),
      secret: plain ? index.secret : true,
    };
  });
  return { ...table, columns, indexes, hidden: { columns: named, indexes: table.indexes } };
}
