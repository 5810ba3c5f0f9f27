/**
 * The names of the rows that a page's foreign keys point at. They are read in the page's own statement, as extra fields
 * at the end of each row's JSON, and are taken off again here.
 */
import type { Row } from "@/lib/db/dialect/row-query";
import { leadsIndex, type Column, type Table } from "@/lib/schema/table";
import { labelColumnOf } from "../catalog/label-column";
import { seekLimits, type Context } from "../context/context";
import type { Field } from "../list/fields";
import { columnOf, followKey } from "../list/paths";

/** By field, then by the value as text. */
export type Labels = Record<string, Record<string, unknown>>;

export interface LabelledField {
  field: Column;
  /** The extra field that holds its label. */
  label: Column;
}

const MAX_LABELLED = 50;
/** A table whose key has no index gives labels only up to this many rows. */
const UNINDEXED_ROWS = 2000;
const PREFIX = "rowseek.label.";

/** The same objects must be used for each page, or the SQL that renders a row would be written anew. */
const known = new WeakMap<Column, Column | null>();

export async function findLabelled(
  context: Context,
  table: Table,
  fields: Field[],
): Promise<LabelledField[]> {
  const keys = fields.filter(({ path }) =>
    path.table.foreignKeys.some(({ columns }) => columns.includes(path.column.name)),
  );
  const labelled: LabelledField[] = [];
  for (const field of keys.slice(0, MAX_LABELLED)) {
    // In the library, what may be read differs between requests.
    const cached = context.relations ? undefined : known.get(field.column);
    const label = cached === undefined ? await labelOf(context, table, field) : cached;
    if (!context.relations) known.set(field.column, label);
    if (label) labelled.push({ field: field.column, label });
  }
  return labelled;
}

async function labelOf(
  context: Context,
  start: Table,
  { column: field, path }: Field,
): Promise<Column | null> {
  const reached = await followKey(context, start, path, path.column);
  if (!reached) return null;
  const { table, key } = reached.relations.at(-1)!;
  const column = labelColumnOf(context, table, reached.readable);
  // With no index, every row of the page would scan the other table.
  if (!column || column === key || !(leadsIndex(table, key) || (await isSmall(context, table))))
    return null;
  const relations = [...path.relations, { ...reached.relations.at(-1)!, onlyIfSole: true }];
  return columnOf(context, { relations, column }, PREFIX + field.name);
}

async function isSmall(context: Context, table: Table): Promise<boolean> {
  return !(await context.database.rows.hasMoreThan(table, [], UNINDEXED_ROWS, seekLimits(context)));
}

/** Returns the rows without their labels, and the labels. */
export function takeLabels(
  rows: Row[],
  labelled: LabelledField[],
): { rows: Row[]; labels: Labels } {
  const found = labelled.map(() => new Map<string, unknown>());
  const marker = `,${JSON.stringify(labelled[0]?.label.name)}:`;
  const bare =
    labelled.length === 0
      ? rows
      : rows.map((row) => {
          const values = JSON.parse(row.json) as Record<string, unknown>;
          labelled.forEach(({ field, label }, i) => {
            const [value, name] = [values[field.name], values[label.name]];
            if (name !== null && !row.truncated.includes(field))
              found[i]!.set(
                typeof value === "object" ? JSON.stringify(value) : String(value),
                name,
              );
          });
          const truncated = row.truncated.filter(({ name }) => !name.startsWith(PREFIX));
          return { ...row, json: `${row.json.slice(0, row.json.lastIndexOf(marker))}}`, truncated };
        });
  const labels = labelled.map(({ field }, i) => [field.name, Object.fromEntries(found[i]!)]);
  return { rows: bare, labels: Object.fromEntries(labels) as Labels };
}
