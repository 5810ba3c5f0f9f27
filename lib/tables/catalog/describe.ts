/** Finds tables by name, and caches their descriptions. */
import { OptionError } from "@/lib/config/options";
import { identityOfQuery } from "@/lib/db/features/queries";
import type { SortColumn } from "@/lib/paging/order";
import { parseSort, parseTableName } from "@/lib/schema/names";
import type { ForeignKey, Table, TableEntry } from "@/lib/schema/table";
import { Failure, isFailure } from "@/lib/shared/failure";
import { seekLimits, type Context, type ServedDatabase } from "../context/context";
import {
  configOf,
  configure,
  hidesAnything,
  isHidden,
  isJoinVisible,
  optionPath,
} from "./configure";
import { blameQuery, findQuery, listQueries } from "./queries";
import { hasRelated } from "./related";

/**
 * How long a description is cached. Every statement checks the table's version anyway, so this only refreshes what a
 * version leaves out, such as the size.
 */
const KEEP_MS = 60_000;
const ATTEMPTS = 3;

export async function listTables(context: Context): Promise<TableEntry[]> {
  const tables = await context.database.listTables(seekLimits(context));
  const queries = listQueries(context);
  const isShadowed = ({ name }: TableEntry): boolean =>
    name.schema === null && Object.hasOwn(context.settings.queries, name.name);
  return [...tables.filter((table) => !isShadowed(table)), ...queries].filter(
    (table) => !isHidden(context, table),
  );
}

export async function listReferences(context: Context, table: Table): Promise<ForeignKey[]> {
  const keys = await context.database.listReferences(table, seekLimits(context));
  return keys.filter((key) =>
    isJoinVisible(context, table, key.referencedColumns, key.table, key.columns),
  );
}

/** Describes a table as the catalog has it, before the config hides anything. */
export async function findTable(context: Context, name: string): Promise<Table | null> {
  const query = await findQuery(context, name);
  if (query) return query;
  for (const candidate of parseTableName(name)) {
    const table = await context.database.describeTable(candidate, seekLimits(context));
    if (table) return table;
  }
  return null;
}

/** Describes a table afresh, applies the config to it, and caches the result. */
export async function describeTable(context: Context, name: string): Promise<Table> {
  context.described.delete(cacheKey(context, name));
  const found = await findTable(context, name).catch((error: unknown) => {
    // The advice for mending a view quotes its definition, which may name something that the config hides.
    const hides = Object.values(context.settings.tables).some(hidesAnything);
    throw hides && isFailure(error, "unreadable") && error.details.advice
      ? withoutCause(error)
      : error;
  });
  if (!found || isHidden(context, found))
    throw new Failure("not-found", `There is no table named ${name}.`);
  const shown = configure(context, found);
  // The library's `where` may filter by a hidden column, so it keeps the indexes that begin with one.
  const table = context.scope && shown.hidden ? { ...shown, indexes: shown.hidden.indexes } : shown;
  if (!table.isFleeting)
    context.described.set(cacheKey(context, name), { table, expires: Date.now() + KEEP_MS });
  return table;
}

function cacheKey({ query }: Context, name: string): string {
  return query ? JSON.stringify(["\0", identityOfQuery(query), query.key?.names]) : name;
}

/** Returns the config's sort, which applies when a request has none. */
export function defaultSort(served: ServedDatabase, table: Table): SortColumn[] {
  const { sort } = configOf(served, table);
  return (sort ? parseSort(sort) : []).map(({ name, descending }, i, items) => {
    const column = table.columns.find((candidate) => candidate.name === name);
    if (column?.sortable && items.findIndex((item) => item.name === name) === i)
      return { column, descending };
    throw new OptionError(
      optionPath(served, table, "sort"),
      sort,
      `"${name}" is not a visible column with an order, or is named twice.`,
    );
  });
}

/**
 * Calls `work` with a table's description, from the cache if it is there. If the work fails in a way that an outdated
 * description could explain, such as an unknown column, it is repeated with a fresh one. `canRepeat` says whether that
 * is still safe.
 */
export async function withTable<T>(
  context: Context,
  name: string,
  work: (table: Table) => Promise<T>,
  canRepeat = (): boolean => true,
): Promise<T> {
  const kept = context.described.get(cacheKey(context, name));
  if (kept && kept.expires > Date.now()) {
    try {
      return await hidingCauses(context, kept.table, work);
    } catch (error) {
      // The version of a query, or of a path's first table, does not show when the other tables change.
      const mayBeRelated =
        (hasRelated(kept.table) || !!kept.table.query) &&
        isFailure(error, "unreadable", "bad-value");
      if (!(isFailure(error, "stale", "invalid") || mayBeRelated) || !canRepeat()) throw error;
    }
  }
  for (let attempt = 1; ; attempt++) {
    try {
      return await hidingCauses(context, await describeTable(context, name), work);
    } catch (error) {
      if (!isFailure(error, "stale") || attempt === ATTEMPTS || !canRepeat()) throw error;
    }
  }
}

/** Runs the work, and withholds the database's own error message if it could name or quote a hidden column. */
async function hidingCauses<T>(
  context: Context,
  table: Table,
  work: (table: Table) => Promise<T>,
): Promise<T> {
  try {
    return await work(table);
  } catch (error) {
    if (table.query && !table.hidden)
      throw blameQuery(context, table.name.name, table.query, error);
    const mayHide =
      !!context.relations?.size || Object.values(context.settings.tables).some(hidesAnything);
    const hides = table.hidden || (hasRelated(table) && mayHide);
    if (!hides || !isFailure(error, "unreadable", "bad-value")) throw error;
    throw withoutCause(error);
  }
}

function withoutCause({ kind, message }: Failure): Failure {
  return new Failure(
    kind,
    "The database cannot read this table. Its reason is withheld, since it may name something hidden. The server's log has it.",
    { logged: message },
  );
}
