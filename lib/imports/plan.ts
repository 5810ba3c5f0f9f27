/** Decides which table each file goes into, and whether it needs reading at all. */
import { accessSync, constants, realpathSync, statSync, type BigIntStats } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Import } from "../db/store/store";
import { fold, isReserved } from "../db/store/terms";
import { Failure, whyNotOpened } from "../failure";
import { digestOfFile } from "../files/bytes";
import { freeName, tableNameOf } from "../files/names";
import type { ReadOptions } from "../files/types";
import { quoted } from "../files/words";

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

export interface SourceFile {
  /** As the caller wrote it. */
  name: string;
  path: string;
  size: number;
  stamp: string;
  digest(): Promise<string>;
}

export interface Step {
  file: SourceFile;
  table: string;
  options: ReadOptions;
  /** The record of the table that is there now. */
  old: Import | undefined;
  unchanged: boolean;
  /** Another file's table, which has the name that this one would have had. */
  namesake: Import | undefined;
}

/** A file that is named twice is found once. */
export function findFiles(names: string[]): SourceFile[] {
  const files = names.map((name): SourceFile => {
    let stats: BigIntStats;
    try {
      accessSync(name, constants.R_OK);
      stats = statSync(name, { bigint: true });
    } catch (error) {
      throw new Failure("invalid", `Cannot open ${path.resolve(name)}: ${whyNotOpened(error)}.`);
    }
    if (!stats.isFile()) {
      const what = stats.isDirectory()
        ? "a folder"
        : "a pipe or a device, and an import reads twice. Save it as a file first";
      throw new Failure("invalid", `Cannot open ${path.resolve(name)}: it is ${what}.`);
    }
    const real = realpathSync(name);
    let digest: Promise<string> | undefined;
    const stamp = [stats.size, stats.mtimeNs, stats.ctimeNs].join(" ");
    return {
      name,
      path: real,
      size: Number(stats.size),
      stamp,
      digest: () => (digest ??= digestOfFile(real)),
    };
  });
  return files.filter((file, i) => files.findIndex((other) => other.path === file.path) === i);
}

export async function planImports(
  request: ImportRequest,
  files: SourceFile[],
  records: Import[],
): Promise<Step[]> {
  const { table: named, replace } = request;
  if (named !== undefined && files.length > 1)
    throw new Failure("invalid", "--table goes with one file.");
  if (named !== undefined && (named.trim() === "" || isReserved(named)))
    throw new Failure("invalid", "--table cannot be blank, or begin with sqlite_ or _rowseek_.");
  const taken = new Set(records.map(({ table }) => fold(table)));
  const called = (name: string): Import | undefined =>
    records.find(({ table }) => fold(table) === fold(name));
  const steps: Step[] = [];
  for (const file of files) {
    const natural = tableNameOf(file.name);
    const own = records.filter((record) => record.path === file.path);
    const old =
      named === undefined ? (own.find(({ table }) => table === natural) ?? own[0]) : called(named);
    const table = old?.table ?? named ?? freeName(natural, taken);
    taken.add(fold(table));
    const isOwn = old?.path === file.path;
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
    steps.push({ file, table, options, old, unchanged, namesake });
  }
  return steps;
}

async function isSame(file: SourceFile, { stamp, sha256 }: Import): Promise<boolean> {
  return (
    stamp === file.stamp || (parseInt(stamp) === file.size && (await file.digest()) === sha256)
  );
}
