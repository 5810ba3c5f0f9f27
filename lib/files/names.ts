/** The names of tables and columns, from those of files and headers. */
import path from "node:path";
import { fold, isReserved, ROWID_NAMES } from "../db/store/terms";

const EXTENSION = /(?:\.(csv|tsv|tab|psv|txt|json|jsonl|ndjson))?(\.gz)?$/i;

/** In lower case, without `.gz`. Empty if it is none of those that Rowseek reads. */
export function extensionOf(file: string): string {
  return EXTENSION.exec(file)![1]?.toLowerCase() ?? "";
}

export function looksLikeData(file: string): boolean {
  return EXTENSION.exec(file)![0] !== "";
}

export function tableNameOf(file: string): string {
  const name = path.basename(file).replace(EXTENSION, "").normalize().trim() || "data";
  return isReserved(name) ? `file_${name}` : name;
}

/** `name`, or the first of `name_2`, `name_3`… whose folded form is not taken. */
export function freeName(name: string, ...taken: Set<string>[]): string {
  for (let n = 1; ; n++) {
    const candidate = n === 1 ? name : `${name}_${n}`;
    if (!taken.some((names) => names.has(fold(candidate)))) return candidate;
  }
}

export function tidy(written: string): string {
  return written.replace(/[\s\0]+/g, " ").trim();
}

/** A name that is written once is kept. A blank one is its position, and a repeated one is numbered. */
export function columnNames(written: string[]): string[] {
  const names = written.map(tidy);
  const present = new Set(names.map(fold));
  // The rows' order lives in the row id, so one of its names has to stay free.
  const used = new Set(ROWID_NAMES.every((id) => present.has(id)) ? ["_rowid_"] : []);
  return names.map((name, i) => {
    const free =
      name && !used.has(fold(name)) ? name : freeName(name || `column_${i + 1}`, present, used);
    used.add(fold(free));
    return free;
  });
}
