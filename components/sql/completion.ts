/** Completes keywords, tables, and the columns of the tables that the query names. */
import { ifNotIn, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import {
  MariaSQL,
  MySQL,
  PostgreSQL,
  schemaCompletionSource,
  sql,
  SQLite,
  StandardSQL,
  type SQLDialect,
  type SQLNamespace,
} from "@codemirror/lang-sql";
import type { Extension } from "@codemirror/state";
import type { QueryClient } from "@tanstack/react-query";
import { apiPath } from "@/lib/client/api/paths";
import { fetchData } from "@/lib/client/api/requests";
import type { TableEntry } from "@/lib/client/api/types";
import { fetchTable } from "@/lib/client/hooks/use-paths";
import { namesIn, parseTableName, quoteName } from "@/lib/schema/names";
import { getSite } from "@/lib/shared/site";

const GRAMMARS: Record<string, SQLDialect> = { MariaDB: MariaSQL, MySQL, PostgreSQL, SQLite };
const MAX_DESCRIBED = 20;

export function sqlLanguage(client: QueryClient): Extension {
  const dialect = GRAMMARS[getSite().sqlGrammar!] ?? StandardSQL;
  const autocomplete = ifNotIn(["String", "LineComment", "BlockComment"], (context) =>
    complete(client, dialect, context).catch(() => null),
  );
  return [sql({ dialect, upperCaseKeywords: true }), dialect.language.data.of({ autocomplete })];
}

async function complete(
  client: QueryClient,
  dialect: SQLDialect,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const listed = await client.fetchQuery({
    queryKey: ["completion"],
    queryFn: ({ signal }) => fetchData<TableEntry[]>(apiPath(), signal),
    gcTime: 60_000,
  });
  const tables = listed
    .filter(({ kind }) => kind !== "query")
    .map(({ name }) => ({ inUrl: name, ...parseTableName(name)[0]! }));
  const words = new Set(namesIn(context.state.doc.toString()).map((word) => word.toLowerCase()));
  const named = tables.filter(({ name }) => words.has(name.toLowerCase())).slice(0, MAX_DESCRIBED);
  const columns = new Map(
    await Promise.all(
      named.map(
        async (table) =>
          [table, (await fetchTable(client, table.inUrl)).columns.map(({ name }) => name)] as const,
      ),
    ),
  );
  // A dot in one of these keys parts the schema from the table, unless it is escaped.
  const keyOf = ({ schema, name }: (typeof tables)[number]): string =>
    [...(schema === null ? [] : [schema]), name]
      .map((part) => part.replaceAll(".", "\\."))
      .join(".");
  const schema: SQLNamespace = Object.fromEntries(
    tables.map((table) => [keyOf(table), columns.get(table) ?? []]),
  );
  const found = await schemaCompletionSource({ dialect, schema })(context);
  if (
    !found ||
    context.state.sliceDoc(found.from - 1, found.from) === "." ||
    found.to !== undefined
  )
    return found;
  // A column may also be written without its table.
  const bare = [...new Set([...columns.values()].flat())].map((label) => ({
    label,
    type: "property",
    boost: 1,
    apply: /^[a-z_][a-z\d_]*$/.test(label) ? label : quoteName(label),
  }));
  return { ...found, options: [...found.options, ...bare] };
}
