/** Applies the config's `tables` to what the catalog says. No other code sees what is hidden here. */
import { OptionError } from "@/lib/config/options";
import {
  TICKS_PER_DAY,
  type DatabaseSearchConfig,
  type EngineConfig,
  type TableConfig,
} from "@/lib/config/schema";
import { formatTableName, parseTableName, type TableName } from "@/lib/schema/names";
import type { Column, Index, Table, TableEntry } from "@/lib/schema/table";
import type { ServedDatabase } from "../context/context";

type Named = Pick<TableEntry, "name"> & Partial<Pick<Table, "schema" | "kind" | "query">>;

/** `public.users` and `users` are one table, so a config's names are matched by what they mean. */
function configKeyOf({ settings }: ServedDatabase, { name, schema }: Named): string | undefined {
  return Object.keys(settings.tables).find((key) =>
    parseTableName(key).some(
      (meant) =>
        meant.name === name.name && (meant.schema === name.schema || meant.schema === schema),
    ),
  );
}

export function configOf(served: ServedDatabase, table: Named): TableConfig {
  if (table.query?.typed) return {};
  const key = configKeyOf(served, table);
  return { ...(key !== undefined && served.settings.tables[key]), ...savedQueryOf(served, table) };
}

function savedQueryOf(
  { settings }: ServedDatabase,
  { name, kind }: Named,
): TableConfig | undefined {
  return kind === "query" && Object.hasOwn(settings.queries, name.name)
    ? settings.queries[name.name]
    : undefined;
}

export function searchConfigOf({ search = {} }: TableConfig): DatabaseSearchConfig | EngineConfig {
  return typeof search === "string" ? { index: search } : search;
}

export function hidesAnything({ hidden, hiddenColumns }: TableConfig): boolean {
  return !!hidden || !!hiddenColumns?.length;
}

export function isHidden(served: ServedDatabase, table: TableEntry): boolean {
  return !!configOf(served, table).hidden || showsHidden(served, table);
}

/** Whether this is a partition or a full-text table of a table that hides something, and so would expose it. */
export function showsHidden(served: ServedDatabase, table: TableEntry): boolean {
  // SQLite's SQL may spell a name in any case.
  const shown = [table.name, ...table.origins].map((name) => formatTableName(name).toLowerCase());
  return Object.entries(served.settings.tables).some(([key, config]) => {
    if (!hidesAnything(config)) return false;
    const { index } = searchConfigOf(config);
    const isIndex = table.kind === "virtual_table" && index && shown.includes(index.toLowerCase());
    return isIndex || shown.slice(1).includes(key.toLowerCase());
  });
}

/** Whether both ends of a foreign key can be seen. `own` are its columns in this table. */
export function isJoinVisible(
  served: ServedDatabase,
  table: Table,
  own: string[],
  other: TableName,
  theirs: string[],
): boolean {
  const { hidden, hiddenColumns = [] } = configOf(served, { name: other });
  return (
    !hidden &&
    !theirs.some((name) => hiddenColumns.includes(name)) &&
    own.every((name) => table.columns.some((column) => column.name === name))
  );
}

/** Applies the table's config. It throws an `OptionError` if that does not fit the table. */
export function configure(served: ServedDatabase, found: Table): Table {
  const config = configOf(served, found);
  const refuse = (option: keyof TableConfig, reason: string): never => {
    throw new OptionError(optionPath(served, found, option), config[option], reason);
  };
  const named = (option: keyof TableConfig, names: string[]): Column[] =>
    names.map(
      (name) =>
        found.columns.find((column) => column.name === name) ??
        refuse(option, `there is no column "${name}" that can be read.`),
    );

  for (const [name, { epoch = "1970-01-01", unit }] of Object.entries(config.columns ?? {})) {
    const column = named("columns", [name])[0]!;
    if (!column.holdsNumbers)
      refuse("columns", `"${name}" is ${column.type}, and holds no numbers.`);
    // The column is changed in place, because the key and indexes refer to it. No other request has this description
    // yet.
    column.clock = { epoch: Date.parse(epoch) / 1000, ticksPerDay: TICKS_PER_DAY[unit] };
  }

  let table = found;
  if (config.key) {
    const key = named("key", [...new Set([config.key].flat())]);
    const unordered = key.find(({ sortable }) => !sortable);
    if (unordered) refuse("key", `the database cannot order values of "${unordered.name}".`);
    table = { ...table, key, indexesUnknown: found.key.length === 0 || undefined };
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
    isJoinVisible(served, table, key.columns, key.table, key.referencedColumns),
  );
  return {
    ...table,
    foreignKeys,
    alternate: found.alternate && configure(served, found.alternate),
  };
}

export function optionPath(served: ServedDatabase, table: Named, option: string): string {
  if (option in (savedQueryOf(served, table) ?? {})) return `queries.${table.name.name}.${option}`;
  return `tables.${configKeyOf(served, table)}.${option}`;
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
    const firstHidden = index.terms.findIndex(({ column }) => !isShown(column));
    const plain =
      !index.partial &&
      index.columns.every((name) => columns.some((column) => column.name === name));
    return {
      ...index,
      terms: firstHidden < 0 ? index.terms : index.terms.slice(0, firstHidden),
      revealsHidden: plain ? index.revealsHidden : true,
    };
  });
  return { ...table, columns, indexes, hidden: { columns: named, indexes: table.indexes } };
}
