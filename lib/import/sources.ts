/** Finds what there is to import in the files that were named: each file itself, or an archive's entries. */
import { accessSync, constants, realpathSync, statSync, type BigIntStats } from "node:fs";
import path from "node:path";
import { Failure, isFailure, whyNotOpened } from "@/lib/shared/failure";
import { digestOfFile, fileContent, magicOf } from "./formats/bytes";
import { openArchive } from "./formats/zip";
import { printable } from "./messages";
import type { Content } from "./types";

export interface SourceFile {
  /** As the caller wrote it. */
  name: string;
  path: string;
  /** Its name in the archive at `path`. The size, stamp and digest are then the archive's. */
  entry: string | null;
  content: Content;
  /** What there is to report before it is read. */
  notes: string[];
  size: number;
  stamp: string;
  digest(): Promise<string>;
}

/** Checks that the named files can be read. One that is named twice is returned once. */
export async function findFiles(names: string[]): Promise<SourceFile[]> {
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
      entry: null,
      content: fileContent(name, real, Number(stats.size)),
      notes: [],
      size: Number(stats.size),
      stamp,
      digest: () => (digest ??= digestOfFile(real)),
    };
  });
  const distinct = files.filter(
    (file, i) => files.findIndex((other) => other.path === file.path) === i,
  );
  return (await Promise.all(distinct.map((file) => withFileName(file, entriesOf(file))))).flat();
}

async function entriesOf(file: SourceFile): Promise<SourceFile[]> {
  if (!/^PK(\x03\x04|\x05\x06)/.test(await magicOf(file.content))) return [file];
  const { entries, notes } = await openArchive(file.path, file.size);
  return entries.map((content) => ({
    ...file,
    name: `${printable(content.name)} in ${file.name}`,
    entry: content.name,
    content,
    notes,
  }));
}

/** Puts the file's name before what is wrong with it. */
export async function withFileName<T>(file: SourceFile, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!isFailure(error) && !(error as NodeJS.ErrnoException).syscall) throw error;
    throw new Failure("invalid", `Cannot import ${file.name}: ${(error as Error).message}`);
  }
}
