/** Decides which table each file goes into, and whether it needs reading at all. */
import { isDeepStrictEqual } from "node:util";
import { Failure } from "@/lib/shared/failure";
import { quoted } from "./messages";
import { freeName, tableNameOf } from "./names";
import type { SourceFile } from "./sources";
import { fold, isReserved } from "./store/rules";
import type { Import } from "./store/store";
import type { ReadOptions } from "./types";

export interface ImportRequest {
  files: string[];
  table?: string;
  options: ReadOptions;
  /** Columns to index. */
  index: string[];
  /** Columns to build a full-text index over. */
  search: string[];
  /** With "own", a table is replaced only by the file that it came from. */
  replace: "none" | "own" | "named";
}

export interface Step {
  file: SourceFile;
  table: string;
  options: ReadOptions;
  /** The record of the table that is there now. */
  old: Import | undefined;
  /** Whether that table came from this file. */
  isOwn: boolean;
  unchanged: boolean;
  /** Another file's table, which has the name that this one would have had. */
  namesake: Import | undefined;
}

export async function planImports(
  request: ImportRequest,
  files: SourceFile[],
  records: Import[],
): Promise<Step[]> {
  const { table: named, replace } = request;
  if (named !== undefined && files.length > 1)
    throw new Failure("invalid", "--table goes with one file, or an archive of one.");
  if (named !== undefined && (named.trim() === "" || isReserved(named)))
    throw new Failure("invalid", "--table cannot be blank, or begin with sqlite_ or _rowseek_.");
  const taken = new Set(records.map(({ table }) => fold(table)));
  const called = (name: string): Import | undefined =>
    records.find(({ table }) => fold(table) === fold(name));
  const steps: Step[] = [];
  for (const file of files) {
    const natural = tableNameOf(file.content.name);
    const own = records.filter(
      (record) => record.path === file.path && record.entry === file.entry,
    );
    const old =
      named === undefined ? (own.find(({ table }) => table === natural) ?? own[0]) : called(named);
    const table = old?.table ?? named ?? freeName(natural, taken);
    taken.add(fold(table));
    const isOwn = old?.path === file.path && old.entry === file.entry;
    const recorded = isOwn ? (JSON.parse(old.options) as ReadOptions) : {};
    // A file goes on being read as it was, until --replace starts afresh.
    const options = replace === "named" ? request.options : { ...recorded, ...request.options };
    const unchanged = isOwn && isDeepStrictEqual(options, recorded) && (await isSame(file, old));
    if (old && !unchanged && (replace === "none" || (replace === "own" && !isOwn))) {
      const why = isOwn
        ? "from an earlier state of this file, or with other flags"
        : `from ${old.path}`;
      throw new Failure(
        "invalid",
        `There is a table ${quoted(table)} already, ${why}. Replace it with rowseek import --replace, or choose another --table.`,
      );
    }
    const namesake = old || named !== undefined ? undefined : called(natural);
    steps.push({ file, table, options, old, isOwn, unchanged, namesake });
  }
  return steps;
}

async function isSame(file: SourceFile, { stamp, sha256 }: Import): Promise<boolean> {
  return (
    stamp === file.stamp || (parseInt(stamp) === file.size && (await file.digest()) === sha256)
  );
}
