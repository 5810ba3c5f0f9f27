import { OptionError } from "../config/options";
import type { Settings } from "../config/settings";
import { formatTableName } from "../names";
import type { Table } from "../paging/table";
import { defaultSort, findTable } from "./catalog";
import { configOf, configure, hidesAnything, optionPath, showsHidden } from "./configure";
import { searchSetupOf } from "./search";
import type { Source } from "./source";

/**
 * Holds the config's `tables` against the database, so that a misspelled name stops the start and never
 * leaves something in sight. Gives them back under the names that the API uses.
 */
export async function checkTables(source: Source): Promise<Settings["tables"]> {
  const { tables } = source.settings;
  if (Object.keys(tables).length === 0) return tables;
  const found = new Map<string, Table>();
  const checked: Settings["tables"] = {};
  for (const [key, config] of Object.entries(tables)) {
    const table = await findTable(source, key);
    if (!table)
      throw new OptionError(
        `tables.${key}`,
        config,
        "there is no such table, or it cannot be read.",
      );
    const name = formatTableName(table.name);
    if (found.has(name))
      throw new OptionError(`tables.${key}`, config, "this table is configured twice.");
    found.set(name, table);
    checked[name] = config;
  }
  const settled = { ...source, settings: { ...source.settings, tables: checked } };
  for (const table of found.values()) checkTable(settled, table);
  return checked;
}

function checkTable(source: Source, found: Table): void {
  const config = configOf(source, found);
  // A parent lists its partitions' rows, and a table holds what its full-text table does.
  const parent = found.origins.find((name) => !configOf(source, { name }).hidden);
  if (
    parent &&
    hidesAnything(config) &&
    found.kind !== "virtual_table" &&
    !showsHidden(source, found)
  ) {
    const option = config.hidden ? "hidden" : "hiddenColumns";
    throw new OptionError(
      optionPath(source, found, option),
      config[option],
      `its rows also show in ${formatTableName(parent)}. Hide them there.`,
    );
  }
  if (config.hidden) return;
  const table = configure(source, found);
  defaultSort(source, table);
  searchSetupOf(source, table);
}
