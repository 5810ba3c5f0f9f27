import { formatTableName, parseTableName } from "@/lib/schema/names";
import { visibleKey, type ForeignKey } from "@/lib/schema/table";
import { configOf } from "@/lib/tables/catalog/configure";
import { describeTable, listReferences, listTables } from "@/lib/tables/catalog/describe";
import { labelColumnOf } from "@/lib/tables/catalog/label-column";
import { searchSetupOf, type SearchSetup } from "@/lib/tables/catalog/search-setup";
import type { ApiRequest } from "../handler";
import { formatQuery, tableUrl } from "../request/addresses";
import { dataReply, type Reply } from "../response/reply";

export async function getTables({ context, base }: ApiRequest): Promise<Reply> {
  const tables = await listTables(context);
  return dataReply(
    tables.map(({ name, kind }) => ({
      name: formatTableName(name),
      kind,
      url: tableUrl(base, name),
    })),
  );
}

export async function getTable({ context, base, name, url, query }: ApiRequest): Promise<Reply> {
  // Index builds are read before the table, so that one that ends meanwhile is in `indexing` or in `indexes`.
  const indexing = context.indexer?.builds(parseTableName(name).at(-1)!);
  const table = await describeTable(context, name);
  const config = configOf(context, table);
  // A report quotes values of every column.
  const report = table.hidden || table.query ? undefined : context.indexer?.reportOf(table.name);
  const typed = query.inputs.filter((input) => ["sql", "key"].includes(input.name));
  const linkTo = (route: string): string =>
    context.query
      ? `${url}/${route}?${formatQuery(typed)}`
      : `${tableUrl(base, table.name)}/${route}`;
  return dataReply({
    name: formatTableName(table.name),
    kind: table.kind,
    paging: table.key.length > 0 ? "keyset" : "offset",
    columns: table.columns.map(({ name, type, nullable, sortable, clock, note }) => ({
      name,
      type,
      nullable,
      sortable,
      time: clock && { epoch: "1970-01-01", ...config.columns![name] },
      note,
    })),
    key: visibleKey(table).map(({ name }) => name),
    indexes: table.indexes
      .filter(({ name, revealsHidden }) => name !== null && !revealsHidden)
      .map(({ name, columns, unique, partial }) => ({ name, columns, unique, partial })),
    indexing,
    import: report,
    sort: config.sort,
    label: labelColumnOf(context, table)?.name,
    search: showSearch(searchSetupOf(context, table)),
    foreign_keys: table.foreignKeys.map(showKey),
    referenced_by: (await listReferences(context, table)).map(showKey),
    links: { rows: linkTo("rows"), count: linkTo("count") },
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
