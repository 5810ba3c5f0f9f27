/** Comments, sizes and definitions. These are free text, so any that names something hidden is left out whole. */
import type { Definition, Overview } from "@/lib/db/dialect/features";
import { formatTableName, parseTableName } from "@/lib/schema/names";
import type { TableEntry } from "@/lib/schema/table";
import { listTables, withTable } from "../../catalog/describe";
import { seekLimits, type Context } from "../../context/context";

export async function readOverview(context: Context): Promise<(TableEntry & Overview)[]> {
  const tables = await listTables(context);
  const overviews = await context.database.listOverviews(seekLimits(context));
  const byName = new Map(overviews.map((overview) => [formatTableName(overview.name), overview]));
  return tables.map((table) => {
    const found = table.kind === "query" ? undefined : byName.get(formatTableName(table.name));
    return { rows: null, ...found, ...table, comment: unlessHidden(context, found?.comment, []) };
  });
}

export function readDefinition(context: Context, name: string): Promise<Definition> {
  return withTable(context, name, async (table) => {
    const found = await context.database.readDefinition(table, seekLimits(context));
    const visible = table.columns.map((column) => column.name);
    return {
      comment: unlessHidden(context, found.comment, table.hidden ? [] : visible),
      columnComments: found.columnComments.filter(
        ([column, comment]) => visible.includes(column) && unlessHidden(context, comment, visible),
      ),
      sql: table.hidden ? null : unlessHidden(context, found.sql, visible),
    };
  });
}

/**
 * Returns the text, or null if it names a hidden table or column. A column that is hidden in another table may share
 * its name with one of `visible`, and then counts only if that table is named too.
 */
function unlessHidden(
  { settings }: Context,
  text: string | null | undefined,
  visible: string[],
): string | null {
  if (!text) return null;
  const words = asWords(text);
  const isNamed = (name: string): boolean => words.includes(asWords(name));
  const reveals = Object.entries(settings.tables).some(([key, { hidden, hiddenColumns = [] }]) => {
    const namesTable = parseTableName(key).some(({ name }) => isNamed(name));
    return (
      (hidden && namesTable) ||
      hiddenColumns.some((column) => isNamed(column) && (namesTable || !visible.includes(column)))
    );
  });
  return reveals ? null : text;
}

/** Keeps only letters and digits, so that `vault_id` is found in `"Vault ID"` and in `fk_vault_id_1`. */
function asWords(text: string): string {
  return ` ${text} `.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ");
}
