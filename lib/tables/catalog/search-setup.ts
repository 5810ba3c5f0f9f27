/** Chooses a table's search method (scan, full-text index or engine) from its config and its catalog. */
import { OptionError } from "@/lib/config/options";
import type { EngineConfig } from "@/lib/config/schema";
import type { TextSearch } from "@/lib/db/dialect/features";
import type { Column, FullText, Table } from "@/lib/schema/table";
import type { ServedDatabase } from "../context/context";
import { configOf, optionPath, searchConfigOf } from "./configure";

export type SearchSetup =
  | { method: "engine"; config: EngineConfig; only: string[] | undefined }
  | ({ method: "scan" | "index"; exact: Column | undefined } & Omit<
      TextSearch,
      "words" | "prefix"
    >);

/** Decides how `q` is answered on a table. It throws an `OptionError` if the config does not fit it. */
export function searchSetupOf(served: ServedDatabase, table: Table): SearchSetup {
  const tableConfig = configOf(served, table);
  const config = searchConfigOf(tableConfig);
  const refuse = (option: string, reason: string): never => {
    throw new OptionError(
      optionPath(served, table, `search.${option}`),
      config[option as keyof typeof config],
      reason,
    );
  };
  const visible = (option: string, name: string): Column =>
    table.columns.find((column) => column.name === name) ??
    refuse(option, `there is no visible column "${name}".`);
  const texts = table.columns.filter(({ holdsText }) => holdsText);

  if ("engine" in config) {
    if (table.key.length !== 1 || table.key[0]!.physical)
      refuse("engine", "the table needs a key of one column. Name one with key.");
    if (config.apiKeyEnv && !process.env[config.apiKeyEnv])
      refuse("apiKeyEnv", `${config.apiKeyEnv} is not set.`);
    const hidden = config.fields?.find(
      (field) =>
        table.hidden &&
        (field.includes("*") || tableConfig.hiddenColumns!.includes(field.split(/[.^]/)[0]!)),
    );
    if (hidden) refuse("fields", `"${hidden}" would search a hidden column.`);
    if (table.hidden && !config.fields && texts.length === 0)
      refuse("fields", "name the fields, since no visible column holds text.");
    return { method: "engine", config, only: table.hidden && texts.map(({ name }) => name) };
  }

  const chosen = config.columns?.map((name) => visible("columns", name));
  const allowed = (chosen ?? (table.hidden && table.columns))?.map(({ name }) => name);
  const named = typeof config.index === "string" ? config.index : undefined;
  const candidates = table.fullText.filter(({ names, autoDetected }) =>
    named ? names.includes(named) : autoDetected && config.index !== false,
  );
  if (named && candidates.length === 0)
    refuse(
      "index",
      "this table has no FTS5 table, FULLTEXT index, tsvector column or tsvector index of that name.",
    );
  // An index whose columns the catalog does not give might hold hidden ones, so it is used only if the config names it.
  const [index] = candidates.flatMap((one) =>
    allowed && (one.covers || !named) ? keptTo(one, allowed) : one,
  );
  if (named && !index)
    refuse("index", "it holds the words of a column that is hidden, or is not among columns.");

  const covered = table.columns.filter(({ name }) => index?.covers?.includes(name));
  return {
    method: index ? "index" : "scan",
    columns: chosen ?? (covered.length > 0 ? covered : texts),
    index,
    language: config.language,
    exact: config.exact === undefined ? undefined : visible("exact", config.exact),
  };
}

/** Limits an index to the allowed columns. Returns none if it would search others too. */
function keptTo(index: FullText, allowed: string[]): FullText[] {
  const covers = index.covers?.filter((name) => allowed.includes(name)) ?? [];
  return covers.length > 0 && (index.perColumn || covers.length === index.covers!.length)
    ? [{ ...index, covers }]
    : [];
}
