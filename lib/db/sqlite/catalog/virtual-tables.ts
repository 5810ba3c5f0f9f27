/** No pragma gives a virtual table's arguments, so they are read from its SQL. */
import type { Run } from "@/lib/db/dialect/runner";
import { sql } from "@/lib/db/sql/fragments";
import type { TableName } from "@/lib/schema/names";

export interface VirtualTable {
  name: string;
  module: string;
  /** The arguments that are not options, each as its words. */
  items: string[][];
  options: Record<string, string | undefined>;
}

/** A comment, a string, a quoted name, a word or a sign. */
export const TOKEN =
  /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\P{ASCII}]+|\S/gu;

export async function readVirtualTables(run: Run): Promise<VirtualTable[]> {
  const rows = await run<{ name: string; type: string; sql: string }>(
    sql`SELECT name, sql FROM sqlite_schema WHERE type = 'table' AND rootpage = 0`,
  );
  return rows.map((row) => parseVirtualTable(row.name, row.sql));
}

function parseVirtualTable(name: string, definition: string): VirtualTable {
  const tokens = definition.match(TOKEN)!.filter((token) => !/^(--|\/\*)/.test(token));
  const [module = "", , ...rest] = tokens.slice(
    tokens.findIndex((token) => /^using$/i.test(token)) + 1,
    -1,
  );
  const all: string[][] = [[]];
  for (const token of rest) {
    if (token === ",") all.push([]);
    else all.at(-1)!.push(unquote(token));
  }
  const options = all
    .filter((words) => words[1] === "=")
    .map(([key, , value]) => [key!.toLowerCase(), value]);
  return {
    name,
    module: unquote(module).toLowerCase(),
    items: all.filter((words) => words.length > 0 && words[1] !== "="),
    options: Object.fromEntries(options) as VirtualTable["options"],
  };
}

export function unquote(token: string): string {
  if (token[0] === "[") return token.slice(1, -1);
  return /^['"`]/.test(token)
    ? token.slice(1, -1).replaceAll(token[0]! + token[0], token[0]!)
    : token;
}

export const sameName = (a: string, b: string | undefined): boolean =>
  a.toLowerCase() === b?.toLowerCase();

/**
 * Lists the tables whose content a virtual table exposes: a full-text table's content table, and a vocabulary's
 * full-text table.
 */
export function originsOf(name: string, virtuals: VirtualTable[]): TableName[] {
  const find = (wanted: string | undefined): VirtualTable | undefined =>
    virtuals.find((one) => sameName(one.name, wanted));
  const own = find(name);
  const indexes =
    own && /vocab$|aux$/.test(own.module) ? own.items.flatMap(([word]) => find(word) ?? []) : [];
  const names = [
    own?.options.content,
    ...indexes.flatMap((index) => [index.name, index.options.content]),
  ];
  return names.flatMap((origin) => (origin ? { schema: null, name: origin } : []));
}
