import { OptionError } from "../config/options";
import { Failure, isFailure } from "../failure";
import { parseSort, parseTableName } from "../names";
import type { SortColumn } from "../paging/order";
import type { ForeignKey, Table, TableEntry } from "../paging/table";
import { configOf, configure, isHidden, isJoinVisible, optionPath } from "./configure";
import { queryBudget, type Context, type Source } from "./source";

/** Statements check a table's version as they run. This only refreshes what a version leaves out, such as size. */
const KEEP_MS = 60_000;
const ATTEMPTS = 3;

export async function listTables(context: Context): Promise<TableEntry[]> {
  const tables = await context.database.listTables(queryBudget(context));
  return tables.filter((table) => !isHidden(context, table));
}

export async function listReferences(context: Context, table: Table): Promise<ForeignKey[]> {
  const keys = await context.database.listReferences(table, queryBudget(context));
  return keys.filter((key) =>
    isJoinVisible(context, table, key.referencedColumns, key.table, key.columns),
  );
}

/** A table as the catalog has it, with nothing hidden. */
export async function findTable(context: Context, name: string): Promise<Table | null> {
  for (const candidate of parseTableName(name)) {
    const table = await context.database.describeTable(candidate, queryBudget(context));
    if (table) return table;
  }
  return null;
}

/** Reads a table's definition afresh. */
export async function describeTable(context: Context, name: string): Promise<Table> {
  context.described.delete(name);
  const found = await findTable(context, name);
  if (!found || isHidden(context, found))
    throw new Failure("not-found", `There is no table named ${name}.`);
  const shown = configure(context, found);
  // An index that begins with a hidden column serves a scope on that column.
  const table = context.scope && shown.hidden ? { ...shown, indexes: shown.hidden.indexes } : shown;
  context.described.set(name, { table, expires: Date.now() + KEEP_MS });
  return table;
}

/** The order when a request has no sort. */
export function defaultSort(source: Source, table: Table): SortColumn[] {
  const { sort } = configOf(source, table);
  return (sort ? parseSort(sort) : []).map(({ name, descending }, i, items) => {
    const column = table.columns.find((candidate) => candidate.name === name);
    if (column?.sortable && items.findIndex((item) => item.name === name) === i)
      return { column, descending };
    throw new OptionError(
      optionPath(source, table, "sort"),
      sort,
      `"${name}" is not a visible column with an order, or is named twice.`,
    );
  });
}

/**
 * Does work on a table, from a remembered definition if there is one. Whatever that definition may
 * be to blame for, such as an unknown column, is tried again with a fresh one before it is refused.
 */
export async function withTable<T>(
  context: Context,
  name: string,
  work: (table: Table) => Promise<T>,
  canRepeat = (): boolean => true,
): Promise<T> {
  const kept = context.described.get(name);
  if (kept && kept.expires > Date.now()) {
    try {
      return await discreetly(kept.table, work);
    } catch (error) {
      if (!isFailure(error, "stale", "invalid") || !canRepeat()) throw error;
    }
  }
  for (let attempt = 1; ; attempt++) {
    try {
      return await discreetly(await describeTable(context, name), work);
    } catch (error) {
      if (!isFailure(error, "stale") || attempt === ATTEMPTS || !canRepeat()) throw error;
    }
  }
}

/** The database's own message may name a hidden column, or quote its value. */
async function discreetly<T>(table: Table, work: (table: Table) => Promise<T>): Promise<T> {
  try {
    return await work(table);
  } catch (error) {
    if (!table.hidden || !isFailure(error, "unreadable", "bad-value")) throw error;
    throw new Failure(
      error.kind,
      "The database cannot read this table. Its reason is withheld, since the table has hidden columns.",
    );
  }
}
