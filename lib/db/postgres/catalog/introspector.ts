/** Turns the rows of `queries.ts` into table descriptions. */
import type { Run } from "@/lib/db/dialect/runner";
import { qualifiedName } from "@/lib/db/sql/fragments";
import { plainTerm } from "@/lib/paging/order";
import { quoteName, type TableName } from "@/lib/schema/names";
import {
  uniqueKeyOf,
  type Column,
  type ForeignKey,
  type Index,
  type Table,
  type TableEntry,
  type TableKind,
  type Term,
} from "@/lib/schema/table";
import { isFailure } from "@/lib/shared/failure";
import { columnOf, typeTraits, type TypeRow } from "./column-types";
import { findFullText } from "./full-text";
import { childrenWithout, isUniqueInEach, servesChildren } from "./inheritance";
import {
  describeQuery,
  listQuery,
  referencesQuery,
  type ChildRow,
  type ColumnRow,
  type DescriptionRow,
  type EntryRow,
  type IndexRow,
  type ReferenceRow,
} from "./queries";
import { builtinTraits, traitsOf, type ColumnTraits, type TableTraits } from "./traits";

const KINDS: Record<string, TableKind> = {
  r: "table",
  p: "table",
  v: "view",
  m: "materialized_view",
  f: "foreign_table",
};

export async function listTables(run: Run, schema: string | null): Promise<TableEntry[]> {
  const rows = await run<EntryRow>(listQuery(schema));
  return rows.map(toEntry);
}

export async function describeTable(
  run: Run,
  schema: string | null,
  name: TableName,
): Promise<Table | null> {
  if (`${name.schema}${name.name}`.includes("\0")) return null;
  const [row] = await run<{ description: string }>(describeQuery(schema, name)).catch(
    // The name has a character that the database's encoding lacks.
    (error: unknown) =>
      isFailure(error, "bad-value") && /\P{ASCII}/u.test(`${name.schema}${name.name}`)
        ? []
        : Promise.reject(error),
  );
  if (!row) return null;
  const found = JSON.parse(row.description) as DescriptionRow;
  const byKey = toTable(found, true);
  if (!found.children) return byKey;
  // Paging by the parent's key would sort on every page unless the children have its index. Cursors may have been made
  // in either order, since children change, and since the first release paged every such table by ctid.
  const byCtid = toTable(found, false);
  const seeks = byKey.indexes.some(
    ({ unique, terms }) => unique && terms[0]?.column === byKey.key[0],
  );
  return seeks ? { ...byKey, alternate: byCtid } : { ...byCtid, alternate: byKey };
}

export async function listReferences(
  run: Run,
  schema: string | null,
  table: Table,
): Promise<ForeignKey[]> {
  const rows = await run<ReferenceRow>(referencesQuery(schema, qualifiedName(table)));
  return rows.map((row) => ({
    table: nameOf(row, row.default_schema),
    columns: row.columns,
    referencedColumns: row.referenced,
  }));
}

export function nameOf(
  { schema, name }: { schema: string; name: string },
  defaultSchema: string | null,
): TableName {
  return { schema: schema === defaultSchema ? null : schema, name };
}

function toEntry(row: EntryRow): TableEntry {
  const origins = (JSON.parse(row.origins) as { schema: string; name: string }[]).map((origin) =>
    nameOf(origin, row.default_schema),
  );
  return { name: nameOf(row, row.default_schema), kind: KINDS[row.kind]!, origins };
}

/**
 * With `trustChildren`, the parent's key and indexes are used as far as the tables that inherit from it have them too.
 */
function toTable(found: DescriptionRow, trustChildren: boolean): Table {
  const children = found.children ?? [];
  // A table's constraints and indexes say nothing of another server's rows.
  const enforced =
    !found.has_foreign_part && (children.length === 0 || (trustChildren && found.whole_readable));
  const types = new Map(found.types?.map((type) => [type.oid, type]));
  const columns = new Map(
    found.columns?.map((row) => [row, toColumn(row, found, types, enforced)]),
  );
  const rows = (found.indexes ?? []).toSorted((a, b) => Number(b.primary) - Number(a.primary));
  const declared = rows.map((row) => toIndex(row, enforced ? columns : new Map()));
  const indexes = declared.map((index, i): Index => {
    const { partial, keys } = rows[i]!;
    const granted =
      !partial && keys.every((key) => found.columns?.some(({ number }) => number === key.number));
    const unseekable = index.terms.findIndex(({ column }) => !traitsOf(column).seekable);
    const usable = !servesChildren(children, rows[i]!) ? 0 : unseekable < 0 ? Infinity : unseekable;
    return {
      ...index,
      terms: index.terms.slice(0, usable),
      revealsHidden: found.whole_readable || granted ? undefined : true,
    };
  });

  const keyed = declared.findIndex((index) => uniqueKeyOf(index) !== null);
  let key =
    keyed < 0 ? [] : [...uniqueKeyOf(declared[keyed]!)!, ...tieBreakers(children, rows[keyed]!)];
  if (keyed < 0 && found.kind !== "v" && !found.has_foreign_part && found.whole_readable) {
    key = [
      physical("ctid", "tid"),
      ...(found.has_children || found.kind === "p" ? [physical("tableoid", "oid")] : []),
    ];
    const terms = key.map((column) => plainTerm(column, false, true));
    indexes.push({
      name: null,
      columns: key.map(({ name }) => name),
      unique: true,
      partial: false,
      terms,
    });
  }
  const traits: TableTraits = {
    children: found.kind === "p" ? "partitions" : found.has_children ? "inherited" : null,
    blocks: found.blocks ?? 0,
    wholeReadable: found.whole_readable,
    leaveToPlanner:
      found.has_policy || rows.some((row) => childrenWithout(children, row).length > 0),
  };
  return {
    ...toEntry(found),
    schema: found.schema,
    columns: [...columns.values()],
    key,
    indexes: key.length > 0 ? indexes : indexes.map((index) => ({ ...index, terms: [] })),
    foreignKeys: (found.foreign_keys ?? []).map((row) => ({
      columns: row.columns,
      table: nameOf(row, found.default_schema),
      referencedColumns: row.referenced,
    })),
    fullText: findFullText(found, [...columns.values()]),
    version: found.version,
    traits,
  };
}

function toColumn(
  row: ColumnRow,
  found: DescriptionRow,
  types: Map<string, TypeRow>,
  enforced: boolean,
): Column {
  const type = typeTraits(types, row.type_oid);
  const table = qualifiedName({ schema: found.schema, name: { schema: null, name: found.name } });
  const obstacle = !type.operable
    ? "This role may not use the schema of its type's operators"
    : found.has_policy && !type.leakproof
      ? "Row-level security is on, and its type's comparisons are not leakproof"
      : null;
  const traits: ColumnTraits = {
    ...type,
    precision: row.modifier < 0 ? 6 : row.modifier,
    collation: row.collation_name ?? undefined,
    foldCollation: found.fold_collation ?? "default",
    encoding: found.encoding,
    typedNull: `(CAST(NULL AS ${table})).${quoteName(row.name)}`,
    seekable: obstacle === null,
  };
  const isIndexed = found.indexes?.some(
    ({ btree, keys }) => btree && keys.some(({ number }) => number === row.number),
  );
  const inEveryChild = (found.children ?? []).every(({ not_null }) => not_null.includes(row.name));
  return {
    ...columnOf(row.name, row.type, traits),
    nullable: !(enforced && row.not_null && inEveryChild),
    note:
      obstacle && isIndexed
        ? `${obstacle}, so PostgreSQL cannot seek by it in an index.`
        : undefined,
  };
}

/**
 * Returns the columns that make a parent's key unique: the row's table, and its ctid if the key may repeat inside one
 * child.
 */
function tieBreakers(children: ChildRow[], index: IndexRow): Column[] {
  if (children.length === 0) return [];
  const table: Column = { ...physical("tableoid", "oid"), tieBreaker: "stays" };
  return isUniqueInEach(children, index)
    ? [table]
    : [table, { ...physical("ctid", "tid"), tieBreaker: "moves" }];
}

function toIndex(row: IndexRow, columns: Map<ColumnRow, Column>): Index {
  const terms: Term[] = [];
  for (const key of row.btree && !row.partial ? row.keys : []) {
    const [held, column] = [...columns].find(([{ number }]) => number === key.number) ?? [];
    if (!column || key.collation !== held?.collation || key.family !== traitsOf(column).family)
      break;
    terms.push({
      column,
      descending: (key.options & 1) !== 0,
      nullsFirst: (key.options & 2) !== 0,
    });
  }
  const names = row.keys.map(({ text }) => text);
  return { name: row.name, columns: names, unique: row.unique, partial: row.partial, terms };
}

function physical(name: string, type: string): Column {
  return {
    name,
    type,
    nullable: false,
    sortable: true,
    physical: true,
    traits: builtinTraits(type),
  };
}
