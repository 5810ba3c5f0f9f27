import { formatTableName, parseTableName } from "../names";
import type { ForeignKey } from "../paging/table";
import { describeTable, listReferences, listTables } from "../tables/catalog";
import { configOf } from "../tables/configure";
import { searchSetupOf, type SearchSetup } from "../tables/search";
import { tableUrl } from "./addresses";
import type { Call } from "./handler";
import { dataReply, type Reply } from "./responses";

export async function getTables({ context, base }: Call): Promise<Reply> {
  const tables = await listTables(context);
  return dataReply(
    tables.map(({ name, kind }) => ({
      name: formatTableName(name),
      kind,
      url: tableUrl(base, name),
    })),
  );
}

export async function getTable({ context, base, name }: Call): Promise<Reply> {
  // Builds are read first, so that one that ends meanwhile is in one list or the other.
  const indexing = context.indexer?.builds(parseTableName(name).at(-1)!);
  const table = await describeTable(context, name);
  return dataReply({
    name: formatTableName(table.name),
    kind: table.kind,
    paging: table.key.length > 0 ? "keyset" : "offset",
    columns: table.columns.map(({ name, type, nullable, sortable }) => ({
      name,
      type,
      nullable,
      sortable,
    })),
    key: table.key.filter(({ physical }) => !physical).map(({ name }) => name),
    indexes: table.indexes
      .filter(({ name, secret }) => name !== null && !secret)
      .map(({ name, columns, unique, partial }) => ({ name, columns, unique, partial })),
    indexing,
    sort: configOf(context, table).sort,
    search: showSearch(searchSetupOf(context, table)),
    foreign_keys: table.foreignKeys.map(showKey),
    referenced_by: (await listReferences(context, table)).map(showKey),
    links: {
      rows: `${tableUrl(base, table.name)}/rows`,
      count: `${tableUrl(base, table.name)}/count`,
    },
  });
}

function showKey({ columns, table, referencedColumns }: ForeignKey): object {
  return { columns, table: formatTableName(table), referenced_columns: referencedColumns };
}

function showSearch(setup: SearchSetup): object {
  return {
    method: setup.method,
    columns: setup.method === "engine" ? undefined : setup.columns.map(({ name }) => name),
  };
}
