/** Finds the queries that stand in for tables: those that the config saves, and one that comes with a request. */
import type { QuerySource } from "@/lib/db/features/queries";
import { parseTableName } from "@/lib/schema/names";
import type { Table, TableEntry } from "@/lib/schema/table";
import { Failure, invalid, isFailure } from "@/lib/shared/failure";
import { seekLimits, type Context, type ServedDatabase } from "../context/context";
import { checkSortable, findColumn } from "./columns";

/** The table's name where a query comes with the request. */
export const GIVEN_QUERY = "query";

export function listQueries({ settings }: ServedDatabase): TableEntry[] {
  return Object.keys(settings.queries).map((name) => ({
    name: { schema: null, name },
    kind: "query",
    origins: [],
  }));
}

/** Describes the query that a name stands for. Returns null if it stands for none. */
export async function findQuery(context: Context, asked: string): Promise<Table | null> {
  const { query, settings, database } = context;
  const name = query ? GIVEN_QUERY : parseTableName(asked).at(-1)!.name;
  const source =
    query ??
    (Object.hasOwn(settings.queries, name) && {
      strings: [settings.queries[name]!.sql],
      values: [],
    });
  if (!source) return null;
  const table = await database.queries
    .describe(source, name, seekLimits(context))
    .catch((error: unknown) => {
      throw blameQuery(context, name, source, error);
    });
  if (!query?.key) return table;
  const { names, input } = query.key;
  const key = [...new Set(names)].map((one) => findColumn(table, one, input));
  for (const column of key) checkSortable(column, input);
  return { ...table, key, indexesUnknown: true };
}

/** Restates a statement's failure as the query's. In typed SQL it is the caller's own mistake. */
export function blameQuery(
  { query }: Context,
  name: string,
  { typed }: Pick<QuerySource, "typed">,
  error: unknown,
): unknown {
  if (!isFailure(error, "unreadable", "bad-value")) return error;
  const { reason = error.message, position } = error.details;
  if (typed) return new Failure("invalid", invalid(typed, reason).message, { ...typed, position });
  // A host app's callers are not to learn of its SQL.
  if (query)
    return new Failure("unreadable", "The list's query cannot be run. The server's log says why.", {
      logged: reason,
    });
  return new Failure("unreadable", `The saved query ${name} cannot be run: ${reason}`);
}
