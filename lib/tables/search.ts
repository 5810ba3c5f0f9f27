/** Decides how `q` is answered on a table. */
import { OptionError } from "../config/options";
import type { EngineConfig } from "../config/schema";
import type { Derived } from "../db/search";
import type { TextSearch } from "../db/types";
import { invalid } from "../failure";
import type { Condition } from "../paging/condition";
import type { Column, FullText, Table } from "../paging/table";
import { findColumn } from "./columns";
import { configOf, optionPath, searchConfigOf } from "./configure";
import type { SearchRequest } from "./selection";
import type { Source } from "./source";

export type SearchSetup =
  | { method: "engine"; config: EngineConfig; only: string[] | undefined }
  | ({ method: "scan" | "index"; exact: Column | undefined } & Omit<
      TextSearch,
      "words" | "prefix"
    >);

/** Throws an `OptionError` if the config does not fit the table. */
export function searchSetupOf(source: Source, table: Table): SearchSetup {
  const tableConfig = configOf(source, table);
  const config = searchConfigOf(tableConfig);
  const refuse = (option: string, reason: string): never => {
    throw new OptionError(
      optionPath(source, table, `search.${option}`),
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
  const candidates = table.fullText.filter(({ names, evident }) =>
    named ? names.includes(named) : evident && config.index !== false,
  );
  if (named && candidates.length === 0)
    refuse(
      "index",
      "this table has no FTS5 table, tsvector column or tsvector index of that name.",
    );
  // Where the catalog does not say what an index holds, only the config's word that it is safe will do.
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

function keptTo(index: FullText, allowed: string[]): FullText[] {
  const covers = index.covers?.filter((name) => allowed.includes(name)) ?? [];
  return covers.length > 0 && (index.separable || covers.length === index.covers!.length)
    ? [{ ...index, covers }]
    : [];
}

function inDatabase(
  source: Source,
  table: Table,
  { words, prefix, input }: SearchRequest,
): TextSearch & { exact: Column | undefined } {
  const setup = searchSetupOf(source, table);
  if (setup.method === "engine")
    throw invalid(
      input,
      "this table is searched by a search engine, which serves only rows, count, landmarks and export.",
    );
  return { ...setup, words, prefix };
}

export function searchCondition(source: Source, table: Table, request: SearchRequest): Condition {
  return source.database.search.condition(table, inDatabase(source, table, request));
}

/** The rows that a search finds, if they are to come by relevance or after an exact match. */
export function rankedRows(
  source: Source,
  table: Table,
  request: SearchRequest,
  sorted: boolean,
): Derived | null {
  const search = inDatabase(source, table, request);
  const exact = request.exact
    ? {
        column: findColumn(table, request.exact.column, request.input),
        text: request.exact.text,
        loosely: true,
      }
    : search.exact && !sorted
      ? { column: search.exact, text: request.words.join(" "), loosely: false }
      : undefined;
  return source.database.search.ranked(table, search, exact, !sorted);
}
