import { OptionError } from "@/lib/config/options";
import type { Settings } from "@/lib/config/settings";
import { formatTableName } from "@/lib/schema/names";
import type { Table } from "@/lib/schema/table";
import { isFailure } from "@/lib/shared/failure";
import { seekLimits, type ServedDatabase } from "../context/context";
import { configOf, configure, hidesAnything, optionPath, showsHidden } from "./configure";
import { defaultSort, findTable } from "./describe";
import { labelColumnOf } from "./label-column";
import { listQueries } from "./queries";
import { searchSetupOf } from "./search-setup";

/**
 * Checks the config's `tables` against the database, so that a misspelled name stops the start and never leaves a
 * column exposed. Returns them under the names that the API uses.
 */
export async function checkTables(served: ServedDatabase): Promise<Settings["tables"]> {
  const { tables } = served.settings;
  if (Object.keys(tables).length === 0) return tables;
  const found = new Map<string, Table>();
  const checked: Settings["tables"] = {};
  for (const [key, config] of Object.entries(tables)) {
    // A broken query must not stop the start, so its settings are checked only when it is opened.
    if (Object.hasOwn(served.settings.queries, key)) {
      checked[key] = config;
      continue;
    }
    const table = await findTable(served, key);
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
  const settled = { ...served, settings: { ...served.settings, tables: checked } };
  for (const table of found.values()) checkTable(settled, table);
  return checked;
}

/** Returns what is wrong with each saved query that cannot be opened. It throws if one has the name of a table. */
export async function checkQueries(served: ServedDatabase): Promise<string[]> {
  const faults: string[] = [];
  for (const { name } of listQueries(served)) {
    if (await served.database.describeTable(name, seekLimits(served)))
      throw new OptionError(
        `queries.${name.name}`,
        served.settings.queries[name.name],
        "a table has this name already.",
      );
    try {
      checkTable(served, (await findTable(served, formatTableName(name)))!);
    } catch (error) {
      if (!isFailure(error) && !(error instanceof OptionError)) throw error;
      faults.push(
        error.message.includes(name.name)
          ? error.message
          : `queries.${name.name}: ${error.message}`,
      );
    }
  }
  return faults;
}

function checkTable(served: ServedDatabase, found: Table): void {
  const config = configOf(served, found);
  // Hiding only a partition would do nothing, since its parent shows the same rows.
  const parent = found.origins.find((name) => !configOf(served, { name }).hidden);
  if (
    parent &&
    hidesAnything(config) &&
    found.kind !== "virtual_table" &&
    !showsHidden(served, found)
  ) {
    const option = config.hidden ? "hidden" : "hiddenColumns";
    throw new OptionError(
      optionPath(served, found, option),
      config[option],
      `its rows also show in ${formatTableName(parent)}. Hide them there.`,
    );
  }
  if (config.hidden) return;
  const table = configure(served, found);
  defaultSort(served, table);
  searchSetupOf(served, table);
  labelColumnOf(served, table);
}
