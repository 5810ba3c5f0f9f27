/** Turns the rows of `queries.ts` into table descriptions. */
import type { Run } from "@/lib/db/dialect/runner";
import { identifier, join, raw, sql, tableRef } from "@/lib/db/sql/fragments";
import { plainTerm } from "@/lib/paging/order";
import type { TableName } from "@/lib/schema/names";
import type {
  Column,
  ForeignKey,
  FullText,
  Index,
  Table,
  TableEntry,
  Term,
} from "@/lib/schema/table";
import { isFailure } from "@/lib/shared/failure";
import {
  columnsQuery,
  describeQuery,
  foreignKeysQuery,
  indexesQuery,
  listQuery,
  SYSTEM_DATABASES,
  tablesQuery,
  versionOf,
  versionStatements,
  type ColumnRow,
  type EntryRow,
  type IndexPartRow,
  type KeyPartRow,
  type Named,
  type ResultColumn,
} from "./queries";
import type { Server } from "./server";
import { columnOf, kindOf, type TableTraits } from "./traits";

export interface FullTextTraits {
  shortestWord: number;
}

export async function listTables(run: Run, server: Server): Promise<TableEntry[]> {
  return (await run<EntryRow>(listQuery(server))).map((row) => toEntry(server, row));
}

export function nameOf({ database }: Server, { db, name }: Named): TableName {
  return { schema: db === database ? null : db, name };
}

export function namedOf({ database }: Server, { schema, name }: Table): Named {
  return { db: schema || database!, name: name.name };
}

/** The catalog may compare names in any case, and so match a second table. */
export function only<Row extends Named>(table: Named, rows: Row[]): Row[] {
  return rows.filter(({ db, name }) => db === table.db && name === table.name);
}

export async function readColumns(run: Run, table: Named): Promise<ColumnRow[]> {
  return only(table, await run<ColumnRow>(columnsQuery(table)));
}

function toEntry(server: Server, row: EntryRow): TableEntry {
  return { name: nameOf(server, row), kind: row.type === "VIEW" ? "view" : "table", origins: [] };
}

export async function describeTable(
  run: Run,
  server: Server,
  { schema, name }: TableName,
): Promise<Table | null> {
  const db = schema ?? server.database;
  if (
    db === null ||
    (server.database === null
      ? SYSTEM_DATABASES.includes(db.toLowerCase())
      : db !== server.database)
  )
    return null;
  // No name is this long, or has such a character.
  if (name.length > 64 || db.length > 64 || /[\0\ud800-\udfff]/.test(db + name)) return null;
  const named = { db, name };
  const [found] = only(named, await run<EntryRow>(tablesQuery(server, named)));
  if (!found) return null;
  // A cursor and a replica do not depend on the name of the URL's database.
  const table = { ...toEntry(server, found), schema: server.database === null ? db : "" };
  // The version is read first, so that a change made meanwhile shows as a newer one.
  const { answer, versionStatement } = await readVersion(run, table);
  const rows = await readColumns(run, named);
  if (rows.length === 0) return null;
  const json = server.flavor.hasJsonType ? [] : await findJson(run, table, rows, answer);
  const columns = rows.map((row) =>
    toColumn(json.includes(row) ? { ...row, type: "json" } : row, table.kind),
  );
  const parts = groups(only(named, await run<IndexPartRow>(indexesQuery(server, named))));
  const keyParts = parts.find((index) => isKey(index, columns));
  const key = keyParts?.map((part) => columnIn(columns, part)!) ?? [];
  const declared = parts.filter(([first]) => Number(first!.usable));
  const indexes = declared.map((index) => toIndex(index, key.length > 0 ? columns : []));
  const foreignKeys = await run<KeyPartRow>(foreignKeysQuery(server, named, "from"));
  const traits: TableTraits = { versionStatement, rows: Number(found.estimate) };
  const isInnodb = found.engine === "InnoDB";
  const shortestWord = server.shortestWord[isInnodb ? "innodb" : "other"];
  return {
    ...table,
    columns,
    key,
    indexes: indexes.map((index, i) => ({
      ...(isInnodb ? extended(index, indexes[0]!) : index),
      scansBackwards:
        (!server.flavor.reversesDescending &&
          declared[i]!.some((part) => part.direction === "D")) ||
        undefined,
      revealsHidden:
        declared[i]!.some((part) => part.field && !columnIn(columns, part)) || undefined,
    })),
    foreignKeys: groups(only(named, foreignKeys)).map((key) => toForeignKey(server, key, "from")),
    fullText: declared.flatMap((index) => toFullText(index, columns, key, shortestWord)),
    version: versionOf(answer),
    traits,
  };
}

export async function listReferences(
  run: Run,
  server: Server,
  table: Table,
): Promise<ForeignKey[]> {
  const rows = await run<KeyPartRow>(foreignKeysQuery(server, namedOf(server, table), "to"));
  return groups(rows.filter((row) => row.target_name === table.name.name)).map((key) =>
    toForeignKey(server, key, "to"),
  );
}

async function readVersion(
  run: Run,
  table: Pick<Table, "schema" | "name" | "kind">,
  [versionStatement, ...others] = versionStatements(table),
): Promise<{ answer: object[]; versionStatement: string }> {
  try {
    return {
      answer: await run(raw(versionStatement!)),
      versionStatement: versionStatement!,
    };
  } catch (error) {
    if (others.length === 0 || !isFailure(error, "unreadable")) throw error;
    return readVersion(run, table, others);
  }
}

/** Finds the LONGTEXT columns that were declared as JSON: by their checks, or else by a result's metadata. */
async function findJson(
  run: Run,
  table: Pick<Table, "schema" | "name">,
  rows: ColumnRow[],
  [shown]: object[],
): Promise<ColumnRow[]> {
  const long = rows.filter(({ type }) => type === "longtext");
  if (long.length === 0) return [];
  const definition = String(Object.values(shown!)[1]).replace(/["`]/g, "");
  if (definition.startsWith("CREATE TABLE"))
    return long.filter(({ field }) =>
      definition.includes(`CHECK (json_valid(${field.replace(/["`]/g, "")}))`),
    );
  const names = join(long.map(({ field }) => identifier(field)));
  const described = await run<ResultColumn>(
    describeQuery(sql`SELECT ${names} FROM ${tableRef(table)}`),
  );
  return long.filter((_, i) => described[i]!.type === "json");
}

function toColumn(row: ColumnRow, kind: Table["kind"]): Column {
  // A view may call a column of an outer join NOT NULL.
  return columnOf(row.field, row.type, row.nullable === "YES" || kind === "view", {
    length: row.length === null ? undefined : Number(row.length),
    charset: row.charset ?? undefined,
    collation: row.collated ?? undefined,
    isComputed: kind === "view",
  });
}

/** Collects the rows of each index or foreign key. */
function groups<Row extends Named & { id: string }>(rows: Row[]): Row[][] {
  const found = new Map<string, Row[]>();
  for (const row of rows) {
    const id = JSON.stringify([row.db, row.name, row.id]);
    found.set(id, [...(found.get(id) ?? []), row]);
  }
  return [...found.values()];
}

function columnIn(columns: Column[], { field }: IndexPartRow): Column | undefined {
  return columns.find(({ name }) => name === field);
}

/** What is unique in its first characters is unique as a whole, so a prefix index makes a key too. */
function isKey(parts: IndexPartRow[], columns: Column[]): boolean {
  return parts.every((part) => {
    const column = columnIn(columns, part);
    return !Number(part.repeats) && column?.sortable && !column.nullable;
  });
}

function toIndex(parts: IndexPartRow[], columns: Column[]): Index {
  const terms: Term[] = [];
  for (const part of parts) {
    const column = columnIn(columns, part);
    const isOrdered = part.method === "BTREE" && part.prefix === null;
    // A SET is compared as a number, which its index cannot seek by.
    if (!column?.sortable || !isOrdered || kindOf(column) === "set") break;
    terms.push(plainTerm(column, part.direction === "D", false));
  }
  return {
    name: parts[0]!.id,
    columns: parts.map(({ field }) => field ?? "(expression)"),
    unique: !Number(parts[0]!.repeats),
    partial: false,
    terms,
  };
}

/** In InnoDB every index ends with the primary key's columns. The planner makes use of that if they are ascending. */
function extended(index: Index, primary: Index): Index {
  const isWhole = ({ terms, columns }: Index): boolean => terms.length === columns.length;
  if (primary.name !== "PRIMARY" || index.unique || ![index, primary].every(isWhole)) return index;
  if (primary.terms.some(({ descending }) => descending)) return index;
  const rest = primary.terms.filter(({ column }) => !index.columns.includes(column.name));
  return { ...index, terms: [...index.terms, ...rest] };
}

function toFullText(
  parts: IndexPartRow[],
  columns: Column[],
  key: Column[],
  shortestWord: number,
): FullText[] {
  const covered = parts.flatMap((part) => columnIn(columns, part) ?? []);
  if (parts[0]!.method !== "FULLTEXT" || covered.length < parts.length) return [];
  return [
    {
      names: [parts[0]!.id],
      autoDetected: true,
      covers: covered.map(({ name }) => name),
      perColumn: false,
      reads: key.length > 0 ? key : covered,
      traits: { shortestWord } satisfies FullTextTraits,
    },
  ];
}

function toForeignKey(server: Server, parts: KeyPartRow[], side: "from" | "to"): ForeignKey {
  const first = parts[0]!;
  return {
    columns: parts.map(({ field }) => field),
    table: nameOf(server, side === "to" ? first : { db: first.target_db, name: first.target_name }),
    referencedColumns: parts.map(({ target_field }) => target_field),
  };
}
