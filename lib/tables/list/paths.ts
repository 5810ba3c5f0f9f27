/** Follows a name that may be a path: across foreign keys, and then into JSON. */
import { OptionError } from "@/lib/config/options";
import type { Relation } from "@/lib/db/features/paths";
import {
  formatTableName,
  MAX_KEYS,
  splitPath,
  unquoteName,
  type ColumnName,
} from "@/lib/schema/names";
import type { Column, Table } from "@/lib/schema/table";
import { extend } from "@/lib/shared/extend";
import { invalid, type Input } from "@/lib/shared/failure";
import { checkSortable, findColumn, suggest } from "../catalog/columns";
import { findTarget } from "../catalog/related";
import { scanLimits, type Context } from "../context/context";
import { bindScope } from "./scope";

const MAX_JSON_STEPS = 10;

/** The foreign keys that a path has followed, and the table that they have led to. */
export interface Reached {
  relations: Relation[];
  table: Table;
  /** Those of its columns that the caller may read. */
  readable: Column[];
}

/** A whole path. Its last `column` belongs to the table that it has reached. */
export interface Path extends Reached {
  column: Column;
}

const jsonColumns = new WeakSet<Column>();

/** Returns the column that a name stands for, in a list of this table. */
export async function columnAt(
  context: Context,
  table: Table,
  name: ColumnName,
  input: Input,
): Promise<Column> {
  return columnOf(context, await followPath(context, table, name, input), name.name);
}

export async function sortableAt(
  context: Context,
  table: Table,
  name: ColumnName,
  input: Input,
): Promise<Column> {
  const column = await columnAt(context, table, name, input);
  checkSortable(column, input);
  return column;
}

/** Returns a path's value as a column of the table that the path starts from. */
export function columnOf(
  { database }: Context,
  { relations, column }: Omit<Path, "table" | "readable">,
  name: string,
): Column {
  return relations.reduceRight(
    (inner, relation) => database.paths.related(relation, inner, name),
    column,
  );
}

export async function followPath(
  context: Context,
  table: Table,
  { name, dotted }: ColumnName,
  input: Input,
): Promise<Path> {
  let reached: Reached = { relations: [], table, readable: table.columns };
  if (!dotted || table.columns.some((column) => column.name === name))
    return extend(reached, { column: findColumn(table, name, input) });
  const parts = splitPath(name);
  for (let done = 0; ;) {
    const found = leadingColumn(reached.table.columns, parts.slice(done));
    const rest = parts.slice(done + (found?.parts ?? 0));
    const next =
      found && rest.length > 0 ? await followKey(context, table, reached, found.column) : null;
    if (next && next.relations.length > MAX_KEYS)
      throw invalid(input, `a path can follow at most ${MAX_KEYS} foreign keys.`);
    if (next) {
      [reached, done] = [next, parts.length - rest.length];
      continue;
    }
    // A column that may not be read gets the same answer as one that does not exist.
    if (!found || !reached.readable.includes(found.column)) {
      const where =
        done === 0
          ? `${formatTableName(table.name)} has`
          : `${parts.slice(0, done).join(".")} leads to`;
      const missing = unquoteName(parts[done]!);
      throw invalid(input, `${where} no column "${missing}".${suggest(missing, reached.readable)}`);
    }
    if (rest.length === 0) return { ...reached, column: found.column };
    return {
      ...reached,
      column: await memberOf(
        context,
        reached.table,
        found.column,
        rest.map(unquoteName),
        name,
        input,
      ),
    };
  }
}

/** Finds the column that these parts begin with. One whose own name has dots wins over a shorter one. */
function leadingColumn(
  columns: Column[],
  parts: string[],
): { column: Column; parts: number } | undefined {
  const text = `${parts.join(".")}.`;
  const [longest] = columns
    .filter(({ name }) => name.includes(".") && !name.includes('"') && text.startsWith(`${name}.`))
    .sort((a, b) => b.name.length - a.name.length);
  if (longest) return { column: longest, parts: longest.name.split(".").length };
  const column = columns.find(({ name }) => name === unquoteName(parts[0]!));
  return column && { column, parts: 1 };
}

/** Goes on across a foreign key. Returns null if the column is none, or if the caller may not follow it. */
export async function followKey(
  context: Context,
  start: Table,
  from: Reached,
  foreignKey: Column,
): Promise<Reached | null> {
  const keys = [...from.relations.map((relation) => relation.foreignKey), foreignKey]
    .map(({ name }) => name)
    .join(".");
  const open = context.relations?.get(keys);
  if (context.relations && !open) return null;
  const target = await findTarget(context, from.table, foreignKey);
  if (!target) return null;
  const { table } = target;
  const unknown = open?.columns.find(
    (name) => !table.columns.some((column) => column.name === name),
  );
  if (unknown !== undefined)
    throw new OptionError(
      `relations.${keys}.columns`,
      open!.columns,
      `there is no visible column "${unknown}".`,
    );
  // A key that leads back to the list's own table must not lead out of the library's `where`.
  const isOwn = formatTableName(table.name) === formatTableName(start.name);
  const filters = [...(open?.scope ?? []), ...((isOwn && context.scope) || [])];
  const { conditions: scope } = await bindScope(context, table, filters, `relations.${keys}.where`);
  return {
    relations: [...from.relations, { ...target, foreignKey, scope }],
    table,
    readable: open
      ? table.columns.filter(({ name }) => open.columns.includes(name))
      : table.columns,
  };
}

async function memberOf(
  context: Context,
  table: Table,
  column: Column,
  steps: string[],
  name: string,
  input: Input,
): Promise<Column> {
  const { paths } = context.database;
  if (steps.length > MAX_JSON_STEPS)
    throw invalid(input, `a path can go at most ${MAX_JSON_STEPS} steps into JSON.`);
  if (!jsonColumns.has(column) && !(await paths.holdsJson(table, column, scanLimits(context))))
    throw invalid(
      input,
      `there is no "${steps[0]}" in "${column.name}", which holds no JSON and is no foreign key that can be followed.`,
    );
  jsonColumns.add(column);
  if (steps.some((step) => step.includes("\0")))
    throw invalid(input, "a path cannot hold a NUL character.");
  return paths.member(column, steps, name);
}
